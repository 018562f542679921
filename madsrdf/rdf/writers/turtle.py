"""Turtle as a person would write it: nested nodes, lists in brackets, and prefixes."""

from madsrdf.rdf.terms import BOOLEAN, DATE_TIME, EDTF, INTEGER, PREFIXES, Triple

_SHORT_DATATYPES = {EDTF: "edtf:EDTF", DATE_TIME: "xsd:dateTime"}
_BARE_DATATYPES = (INTEGER, BOOLEAN)
_PREFIX_LINES = {f" {prefix}": f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in PREFIXES.items()}


def prefix_lines() -> str:
    return "".join(_PREFIX_LINES.values()) + "\n"


def document(triples: list[Triple]) -> str:
    text = statements(triples)
    before_colons = {piece[piece.rfind(" ") :] for piece in text.replace("^", " ").split(":")}
    return "".join([line for word, line in _PREFIX_LINES.items() if word in before_colons]) + "\n" + text


def statements(triples: list[Triple]) -> str:
    return _Writer(triples).text()


class _Writer:
    """Writes one record's triples, nesting each blank node that is used only once."""

    def __init__(self, triples: list[Triple]) -> None:
        self._nodes: dict[str, dict[str, list[str]]] = {}
        self._uses: dict[str, int] = {}
        for subject, predicate, value in triples:
            self._nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)
            if value[0] == "_":
                self._uses[value] = self._uses.get(value, 0) + 1

    def text(self) -> str:
        roots = [subject for subject in self._nodes if self._uses.get(subject) != 1]
        roots.sort(key=lambda subject: subject[0] == "_")
        return "".join(f"{subject}\n    {self._description(subject, '    ')} .\n\n" for subject in roots)

    def _description(self, subject: str, indent: str) -> str:
        lines = []
        for predicate, values in self._nodes[subject].items():
            if predicate == "rdf:type":
                lines.append("a " + ", ".join(values))
            elif len(values) == 1:
                lines.append(f"{predicate} {self._value(values[0], indent)}")
            else:
                joint = ", " if values[0][0] == "_" else f",\n{indent}    "
                lines.append(f"{predicate} {joint.join([self._value(value, indent) for value in values])}")
        return f" ;\n{indent}".join(lines)

    def _value(self, term: str, indent: str) -> str:
        if term[0] == "_" and self._uses[term] == 1:
            return self._nested(term, indent)
        if term[0] == '"' and term[-1] == ">":
            text, _, datatype = term.rpartition("^^")
            return text[1:-1] if datatype in _BARE_DATATYPES else f"{text}^^{_SHORT_DATATYPES.get(datatype, datatype)}"
        return term

    def _nested(self, node: str, indent: str) -> str:
        description, inner = self._nodes.get(node), indent + "    "
        if description is None:
            return "[]"
        if "rdf:first" not in description:
            return f"[\n{inner}{self._description(node, inner)}\n{indent}]"
        members = []
        while node != "rdf:nil":
            members.append(self._value(self._nodes[node]["rdf:first"][0], indent))
            node = self._nodes[node]["rdf:rest"][0]
        return f"( {' '.join(members)} )"
