import pytest

import madsrdf
from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE
from tests.site.sparql.external.pairs import topics


@pytest.mark.parametrize(
    ("table", "cause"), [('password = "x"', PASSWORD_VARIABLE), ('query = "http://127.0.0.1/"', "update must be given")]
)
def test_bad_settings_are_named(tmp_path, table, cause):
    (tmp_path / "madsrdf.toml").write_text(f"[external_store]\n{table}\n")
    with pytest.raises(madsrdf.SiteError, match=cause):
        madsrdf.Site(tmp_path).load(topics([1]))
