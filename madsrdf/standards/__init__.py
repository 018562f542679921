"""What others have defined: headings, identifiers, IRIs, dates, languages, NACO keys, schemes and relators."""
