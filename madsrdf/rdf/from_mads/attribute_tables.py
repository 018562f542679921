"""The RDF property for each RDA attribute."""

from typing import NamedTuple

THING_TYPES = {
    "PersonalName": ("foaf:Person", "bf:Person"),
    "FamilyName": ("foaf:Group", "bf:Family"),
    "CorporateName": ("foaf:Organization", "bf:Organization"),
    "ConferenceName": ("foaf:Organization", "bf:Meeting"),
    "Name": ("foaf:Agent", "bf:Agent"),
    "Geographic": ("bf:Place",),
    "HierarchicalGeographic": ("bf:Place",),
}


class Attribute(NamedTuple):
    properties: str
    of_thing: bool = True
    """False for what is said of a work or a concept, for which the authority itself stands."""
    event: str = ""
    """For a date: the first word of its year properties."""
    node_type: str = ""
    """For a term that is a node and not a literal."""
    kinds: str = ""
    """The kinds of heading whose records the term may name."""
    tag: str = ""


def _place(properties: str, of_thing: bool = True) -> Attribute:
    return Attribute(properties, of_thing, node_type="madsrdf:Geographic", kinds="51", tag="370")


def _of_work(properties: str, node_type: str = "", kinds: str = "", tag: str = "") -> Attribute:
    return Attribute(properties, False, node_type=node_type, kinds=kinds, tag=tag)


_FIELD = Attribute(
    "madsrdf:fieldOfActivity", node_type="madsrdf:Topic", kinds="00 10 11 30 47 48 50 51 55 62", tag="372"
)
ORGANIZATION = Attribute("madsrdf:organization", node_type="bf:Organization", kinds="10 11", tag="373")

# An attribute that is not here is said of the authority, as `mx:` and its name.
ATTRIBUTES = {
    "birthDate": Attribute("madsrdf:birthDate", event="birth"),
    "deathDate": Attribute("madsrdf:deathDate", event="death"),
    "activityStartDate": Attribute("madsrdf:activityStartDate", event="activityStart"),
    "activityEndDate": Attribute("madsrdf:activityEndDate", event="activityEnd"),
    "establishmentDate": Attribute("madsrdf:establishDate", event="establish"),
    "terminationDate": Attribute("madsrdf:terminateDate", event="terminate"),
    "creationStartDate": Attribute("madsrdf:creationDateStart", False, "creationStart"),
    "creationEndDate": Attribute("madsrdf:creationDateEnd", False, "creationEnd"),
    "aggregationStartDate": Attribute("mx:aggregationStartDate", False, "aggregationStart"),
    "aggregationEndDate": Attribute("mx:aggregationEndDate", False, "aggregationEnd"),
    "birthPlace": _place("madsrdf:birthPlace"),
    "deathPlace": _place("madsrdf:deathPlace"),
    "country": _place("madsrdf:associatedLocale mx:associatedCountry"),
    "residence": _place("madsrdf:associatedLocale mx:residence"),
    "otherPlace": _place("madsrdf:associatedLocale"),
    "originPlace": _place("madsrdf:workOrigin", False),
    "fieldOfActivity": _FIELD,
    "activity": _FIELD,
    "occupation": Attribute("madsrdf:occupation", node_type="madsrdf:Occupation", kinds="50", tag="374"),
    "gender": Attribute("madsrdf:gender"),
    "nationality": Attribute("mx:nationality"),
    "designation": Attribute("madsrdf:entityDescriptor"),
    "bodyDesignation": Attribute("madsrdf:entityDescriptor"),
    "typeOfBody": Attribute("madsrdf:entityDescriptor mx:typeOfBody"),
    "typeOfJurisdiction": Attribute("madsrdf:entityDescriptor mx:typeOfJurisdiction"),
    "typeOfFamily": Attribute("madsrdf:entityDescriptor mx:typeOfFamily"),
    "titleOfPerson": Attribute("madsrdf:honoraryTitle"),
    "hereditaryTitle": Attribute("madsrdf:honoraryTitle mx:hereditaryTitle"),
    "prominentMember": Attribute("madsrdf:prominentFamilyMember"),
    "fullerName": Attribute("madsrdf:fullerName", node_type="madsrdf:PersonalName"),
    "languageCode": Attribute("madsrdf:associatedLanguage", node_type="madsrdf:Language"),
    "languageName": Attribute("madsrdf:associatedLanguage", node_type="madsrdf:Language"),
    "contentType": _of_work("bf:content", "bf:Content"),
    "musicFormat": _of_work("bf:musicFormat", "bf:MusicFormat"),
    "formOfWork": _of_work("bf:genreForm", "madsrdf:GenreForm", "55 50", "380"),
    # The ontology spells it so.
    "characteristic": _of_work("madsrdf:hasChararacteristic", "mx:Characteristic"),
    "medium": _of_work("bf:musicMedium", "madsrdf:Medium", "62", "382"),
    "soloist": _of_work("bf:musicMedium mx:soloist", "madsrdf:Medium", "62", "382"),
    "doublingInstrument": _of_work("mx:doublingInstrument", "madsrdf:Medium", "62", "382"),
    "alternativeMedium": _of_work("mx:alternativeMedium", "madsrdf:Medium", "62", "382"),
    "serialNumber": _of_work("bf:musicSerialNumber"),
    "opusNumber": _of_work("bf:musicOpusNumber"),
    "thematicIndexNumber": _of_work("bf:musicThematicNumber"),
    "key": _of_work("bf:musicKey"),
    "audience": _of_work("bf:intendedAudience", "bf:IntendedAudience", "50", "385"),
    "creatorCharacteristic": _of_work("bflc:creatorCharacteristic", "bflc:CreatorCharacteristic", "50", "386"),
}
CONTACT_PROPERTIES = {
    "position": "natureOfAffiliation",
    "email": "email",
    "phone": "phone",
    "fax": "fax",
    "hours": "hours",
}
ADDRESS_PROPERTIES = {
    "street": "streetAddress",
    "city": "city",
    "state": "state",
    "country": "country",
    "postcode": "postcode",
}
