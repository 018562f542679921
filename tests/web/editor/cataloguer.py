"""Someone who uses the editor's pages with no JavaScript."""

import re

from lxml import html

import madsrdf
from tests.linking.library import PASSWORD


def words(element):
    """What is seen, without what is there only for screen readers."""
    seen = element.xpath(".//text()[not(ancestor::*[@class='unseen'])]")
    return re.sub(r"\s+", " ", "".join(seen)).strip()


def texts(element, path):
    return [words(found) for found in element.xpath(path)]


def sent_by(element, label):
    """The address and the data of the first button with this label."""
    button = next(found for found in element.xpath(".//button") if words(found) == label)
    [form] = button.xpath("ancestor::form")
    return form.action, dict(form.form_values()) | (
        {button.get("name"): button.get("value")} if button.get("name") else {}
    )


class Cataloguer:
    def __init__(self, library, **credentials):
        self.client = madsrdf.create_app(library.path).test_client()
        action, data = sent_by(self.open("/sign-in"), "Sign in")
        assert self.client.post(action, data=data | {"password": PASSWORD} | credentials).status_code == 303

    def open(self, path):
        answer = self.client.get(path.partition("#")[0])
        assert answer.status_code == 200, answer.text
        assert "Secret" not in answer.text and answer.headers["Cache-Control"] == "no-store"
        return html.fromstring(answer.text)

    def follow(self, element, label):
        return self.open(next(link.get("href") for link in element.xpath(".//a") if words(link) == label))

    def send(self, element, label, headers=None, **changes):
        action, data = sent_by(element, label)
        return self.client.post(action, data=data | changes, headers=headers)

    def press(self, element, label):
        answer = self.send(element, label)
        assert answer.status_code == 303, answer.text
        return self.open(answer.headers["Location"])
