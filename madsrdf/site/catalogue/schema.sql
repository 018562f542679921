-- Format 3. A change to this file needs a new format version and a migration.

-- The truth.

CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE,
    is_bib INTEGER NOT NULL,
    lccn TEXT,
    control TEXT,
    agency TEXT NOT NULL,
    harvest_id TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_withdrawn INTEGER NOT NULL,  -- deleted by a load, though its source is a live record
    had_thing INTEGER NOT NULL,     -- its thing's URI was minted, and so must go on resolving
    -- The next columns are read from the source.
    scheme TEXT NOT NULL,
    type TEXT NOT NULL,
    label TEXT NOT NULL,
    marc_key TEXT NOT NULL,
    is_deprecated INTEGER NOT NULL,
    has_thing INTEGER NOT NULL,
    is_undifferentiated INTEGER NOT NULL,
    use TEXT NOT NULL,
    numbers TEXT NOT NULL,
    thesaurus TEXT NOT NULL DEFAULT '',
    language TEXT NOT NULL DEFAULT '',
    is_reference INTEGER NOT NULL DEFAULT 0,
    -- These two outlast the version of the record that gave them.
    system_number TEXT,
    former_numbers TEXT NOT NULL DEFAULT '',
    convention TEXT NOT NULL DEFAULT '',  -- what --convention named when it was loaded
    -- These are read from the source too.
    own_uri TEXT,
    stated_language TEXT NOT NULL DEFAULT '',
    -- With parallel headings, a line for each heading: its tag, a tab and its text.
    labels TEXT NOT NULL DEFAULT ''
);
CREATE INDEX records_by_own_uri ON records (own_uri) WHERE own_uri IS NOT NULL;
CREATE INDEX records_by_system_number ON records (system_number) WHERE system_number IS NOT NULL;
CREATE INDEX records_by_lccn ON records (lccn) WHERE lccn IS NOT NULL;
CREATE INDEX records_by_control ON records (control) WHERE control IS NOT NULL;
CREATE INDEX records_by_harvest_id ON records (harvest_id) WHERE harvest_id IS NOT NULL;

-- Zstandard dictionaries. Where a row of `sources` or `descriptions` names one, its BLOBs are compressed with it.
CREATE TABLE dictionaries (id INTEGER PRIMARY KEY, table_name TEXT NOT NULL, scheme TEXT NOT NULL, data BLOB NOT NULL);

CREATE TABLE sources (
    record INTEGER PRIMARY KEY,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    dictionary INTEGER,
    data BLOB NOT NULL
);

-- Every record of an authority that has come in more than one language. `sources` has a copy of the one that leads.
CREATE TABLE parallel_records (
    id INTEGER PRIMARY KEY,
    record INTEGER NOT NULL,
    language TEXT NOT NULL,
    control TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_deleted INTEGER NOT NULL,
    convention TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (record, language)
);
CREATE INDEX parallel_records_by_control ON parallel_records (control) WHERE control IS NOT NULL;

-- Here and in `edits` and `fields`, a state, method, origin, action, status or reason is a code of linking/codes.py.
CREATE TABLE links (
    bib INTEGER NOT NULL,
    ordinal INTEGER NOT NULL,
    state TEXT NOT NULL,
    method TEXT NOT NULL,
    authority INTEGER NOT NULL,
    field_name TEXT NOT NULL,
    received TEXT NOT NULL,
    agreed TEXT,                    -- null where it is the same as received
    written TEXT,
    marc_key TEXT NOT NULL,
    number TEXT NOT NULL,
    is_attached INTEGER NOT NULL,
    name_key TEXT NOT NULL,
    PRIMARY KEY (bib, ordinal)
) WITHOUT ROWID;
CREATE INDEX links_by_authority ON links (authority, bib);

-- Matches that were rejected in review. The key is that of the field's heading.
CREATE TABLE rejections (bib INTEGER, key TEXT, authority INTEGER, PRIMARY KEY (bib, key, authority)) WITHOUT ROWID;

-- Places whose form as a subdivision (781) was given a URI, which must go on resolving.
CREATE TABLE subdivision_uris (record INTEGER PRIMARY KEY);

CREATE TABLE changes (id INTEGER PRIMARY KEY, record INTEGER NOT NULL, activity TEXT NOT NULL, time TEXT NOT NULL);

CREATE TABLE edits (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL,
    time TEXT NOT NULL,
    origin TEXT NOT NULL,
    address TEXT NOT NULL,
    action TEXT NOT NULL,
    bib INTEGER NOT NULL,
    field_name TEXT NOT NULL,
    authority INTEGER,
    before TEXT NOT NULL,
    after TEXT,
    received TEXT,
    earlier TEXT,
    is_undone INTEGER NOT NULL DEFAULT 0,
    editor TEXT NOT NULL DEFAULT ''
);
CREATE INDEX edits_by_bib ON edits (bib);
CREATE INDEX edits_by_run ON edits (run);

-- What the last load overwrote, for `undo`. A bib's rows of `links` and `fields` are JSON, or null if it left them.
CREATE TABLE overwritten_records (
    load INTEGER NOT NULL,
    record INTEGER NOT NULL,
    lccn TEXT,
    control TEXT,
    agency TEXT NOT NULL,
    harvest_id TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_withdrawn INTEGER NOT NULL,
    system_number TEXT,
    former_numbers TEXT NOT NULL,
    convention TEXT NOT NULL,
    stated_language TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    dictionary INTEGER,
    data BLOB NOT NULL,
    UNIQUE (load, record)
);
CREATE TABLE overwritten_parallels (
    load INTEGER NOT NULL,
    id INTEGER NOT NULL,
    record INTEGER NOT NULL,
    language TEXT NOT NULL,
    control TEXT,
    version TEXT NOT NULL,
    digest BLOB NOT NULL,
    is_deleted INTEGER NOT NULL,
    convention TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (load, record, id)
);
CREATE TABLE overwritten_links (
    load INTEGER NOT NULL, bib INTEGER NOT NULL, links BLOB, fields BLOB, UNIQUE (load, bib)
);

-- The numbers by which a load knows an erased record, and skips it.
CREATE TABLE erased_numbers (record INTEGER NOT NULL, digest BLOB NOT NULL, agency TEXT NOT NULL);

-- Derived: a rebuild makes or rewrites every row from here on.

CREATE TABLE descriptions (
    record INTEGER PRIMARY KEY,
    dictionary INTEGER,
    refs BLOB NOT NULL,
    keys BLOB NOT NULL,
    triples BLOB NOT NULL
);

-- The numbers and headings that each authority is found by, and those that each record's references cite.
CREATE TABLE keys (key TEXT, role INTEGER, exact TEXT, record INTEGER, PRIMARY KEY (key, role, exact, record)) WITHOUT ROWID;
CREATE TABLE cited_keys (key TEXT, record INTEGER, PRIMARY KEY (key, record)) WITHOUT ROWID;

-- References that have found their record.
CREATE TABLE resolved_references (
    source INTEGER,
    position INTEGER,
    target INTEGER NOT NULL,
    relation TEXT NOT NULL,
    has_inverse INTEGER NOT NULL,
    PRIMARY KEY (source, position)
) WITHOUT ROWID;
CREATE INDEX resolved_references_by_target ON resolved_references (target) WHERE has_inverse;

-- Records with narrower terms and no broader one.
CREATE TABLE top_terms (record INTEGER PRIMARY KEY, scheme TEXT NOT NULL, filing TEXT NOT NULL);
CREATE INDEX top_terms_in_order ON top_terms (scheme, filing);

-- Each linkable field of each bib. A position below zero is a link whose field is gone.
CREATE TABLE fields (
    bib INTEGER,
    position INTEGER,
    part INTEGER,
    name TEXT NOT NULL,
    status TEXT NOT NULL,
    reason TEXT,
    heading_reason TEXT,
    heading TEXT NOT NULL,
    authority INTEGER,
    role TEXT,
    properties TEXT NOT NULL,
    object TEXT NOT NULL,
    components TEXT NOT NULL,
    heading_key TEXT NOT NULL,
    PRIMARY KEY (bib, position, part)
) WITHOUT ROWID;
CREATE INDEX fields_by_authority ON fields (authority, role, bib) WHERE authority IS NOT NULL;
CREATE INDEX fields_by_status ON fields (status, reason, heading_reason);

-- Headings, variants and equivalents. An id is the record's id times 65,536, plus 0 for its heading.
-- A place's form as a subdivision has the record's last id, and a scheme apart, so that only who asks for it finds it.
CREATE TABLE names (
    id INTEGER PRIMARY KEY,
    scheme TEXT NOT NULL,
    filing TEXT NOT NULL,
    type TEXT NOT NULL,
    is_live INTEGER NOT NULL,
    label TEXT NOT NULL,
    words TEXT NOT NULL,
    role INTEGER NOT NULL DEFAULT 0,
    language TEXT NOT NULL DEFAULT '',
    -- Codes of tables/collections.py, with blanks between.
    collections TEXT NOT NULL DEFAULT ''
);
CREATE INDEX names_in_order ON names (scheme, filing, type);
CREATE VIRTUAL TABLE name_words USING fts5(words, content='', tokenize=ascii, prefix='2 3', detail=none, columnsize=0);

-- The names in each collection, but for those collections that nearly every record is in.
CREATE TABLE members (collection TEXT, scheme TEXT, filing TEXT, name INTEGER, PRIMARY KEY (collection, scheme, filing, name)) WITHOUT ROWID;
CREATE TABLE collections (scheme TEXT, name TEXT, count INTEGER NOT NULL, PRIMARY KEY (scheme, name)) WITHOUT ROWID;

-- A scheme with no records is one whose URI some triple uses. The scheme of bibs is empty.
CREATE TABLE counts (scheme TEXT, type TEXT, is_deprecated INTEGER, count INTEGER NOT NULL, PRIMARY KEY (scheme, type, is_deprecated)) WITHOUT ROWID;

-- Each live bib's title as it files, and the words of its titles, names and numbers.
CREATE TABLE bib_titles (record INTEGER PRIMARY KEY, filing TEXT NOT NULL, words TEXT NOT NULL);
CREATE INDEX bib_titles_in_order ON bib_titles (filing);
CREATE VIRTUAL TABLE bib_words USING fts5(words, content='', tokenize=ascii, detail=none, columnsize=0);
