"""MADS XML, which is split as MARCXML is, and parsed in `madsrdf.mads` since it is not MARC."""

from dataclasses import replace

from madsrdf.marc.formats import marcxml
from madsrdf.marc.raw_records import MADS

FORMAT = replace(
    marcxml.FORMAT,
    code=MADS,
    name="MADS XML",
    parse=None,
    suffix=".mads.xml",
    head=b'<?xml version="1.0" encoding="UTF-8"?>\n<madsCollection xmlns="http://www.loc.gov/mads/v2">\n',
    tail=b"</madsCollection>\n",
)
