import pytest
from django.core.management import call_command

from ptportal.pages.templatetags.display import figure


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


def test_the_openapi_schema_is_valid_and_public(db, client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", str(tmp_path / "schema.yml"))
    schema = client.get("/api/v1/schema/?format=json").json()
    assert set(schema["paths"]["/api/v1/rounds/{code}/submission/"]) == {"get", "put"}
    assert client.get("/api/v1/schema/").content == (tmp_path / "schema.yml").read_bytes()


def test_pages_forbid_inline_scripts_and_caching(participant):
    response = participant.get("/")
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]
    assert "no-store" in response["Cache-Control"]


@pytest.mark.parametrize(
    ("number", "html"),
    [
        ("-1.1", '<span class="r1">−1.1</span>'),
        ("0.046", '<span class="l2">0.046</span>'),
        ("<130", '<span class="r4 whole">&lt;130</span>'),
        ("n.d.", "n.d."),
        (None, "–"),
    ],
)
def test_a_figure_is_padded_around_its_decimal_point(number, html):
    assert figure(number) == html
