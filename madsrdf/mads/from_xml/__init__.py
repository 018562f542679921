"""MADS XML from elsewhere, brought into the shape of ours and rid of what the site withholds."""
