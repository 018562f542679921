"""What each subfield of 046 and 3XX means, and where MADS 2.1 holds it."""

from typing import NamedTuple

from madsrdf.mads.from_marc.builder import COMMON_DETAILS

# The attribute that each subfield gives.
ATTRIBUTES = {
    "046": {
        "f": "birthDate",
        "g": "deathDate",
        "k": "creationStartDate",
        "l": "creationEndDate",
        "o": "aggregationStartDate",
        "p": "aggregationEndDate",
        "q": "establishmentDate",
        "r": "terminationDate",
        "s": "activityStartDate",
        "t": "activityEndDate",
    },
    "335": {"a": "extensionPlan", "b": "extensionPlanCode"},
    "336": {"a": "contentType", "b": "contentTypeCode"},
    "348": {"a": "musicFormat", "b": "musicFormatCode"},
    "368": {"a": "typeOfBody", "b": "typeOfJurisdiction", "c": "designation", "d": "titleOfPerson"},
    "370": {
        "a": "birthPlace",
        "b": "deathPlace",
        "c": "country",
        "e": "residence",
        "f": "otherPlace",
        "g": "originPlace",
    },
    "372": {"a": "fieldOfActivity"},
    "373": {"a": "group"},
    "374": {"a": "occupation"},
    "375": {"a": "gender"},
    "376": {"a": "typeOfFamily", "b": "prominentMember", "c": "hereditaryTitle"},
    "377": {"a": "languageCode", "l": "languageName"},
    "378": {"q": "fullerName"},
    "380": {"a": "formOfWork"},
    "381": {"a": "characteristic"},
    "382": {"a": "medium", "b": "soloist", "d": "doublingInstrument", "p": "alternativeMedium"},
    "383": {"a": "serialNumber", "b": "opusNumber", "c": "thematicIndexNumber"},
    "384": {"a": "key"},
    "385": {"a": "audience", "b": "audienceCode"},
    "386": {"a": "creatorCharacteristic", "b": "creatorCharacteristicCode"},
    "388": {"a": "periodOfCreation"},
}

# What a field's other subfields say of those attributes.
QUALIFIERS = {
    "s": "start",
    "t": "end",
    "u": "sourceURI",
    "v": "source",
    "0": "identifier",
    "1": "thing",
    "2": "vocabulary",
    "3": "materials",
    "4": "relationship",
    "i": "relationship",
    "x": "note",
    "z": "note",
    **COMMON_DETAILS,
}
_GROUP_QUALIFIERS = {"m": "demographicGroup", "n": "demographicGroupCode"}
OWN_QUALIFIERS = {
    "382": {
        "e": "ensembles",
        "n": "performers",
        "r": "totalSoloists",
        "s": "totalPerformers",
        "t": "totalEnsembles",
        "v": "note",
    },
    "383": {"d": "thematicIndex", "e": "publisher"},
    "385": _GROUP_QUALIFIERS,
    "386": _GROUP_QUALIFIERS,
}
FIRST_INDICATORS = {
    "382": {"1": ("completeness", "partial"), "3": ("completeness", "partial")},
    "384": {"0": ("keyType", "original"), "1": ("keyType", "transposed")},
    "388": {"1": ("creationOf", "work"), "2": ("creationOf", "aggregate work")},
}


class Place(NamedTuple):
    """Where MADS 2.1 holds an attribute. One that has no place goes in `extension`."""

    container: str
    element: str


# Where several attributes share a place, the first is what the place means unless `role` says otherwise.
PLACES = {
    "birthDate": Place("personInfo", "birthDate"),
    "deathDate": Place("personInfo", "deathDate"),
    "birthPlace": Place("personInfo", "birthPlace"),
    "deathPlace": Place("personInfo", "deathPlace"),
    "gender": Place("personInfo", "gender"),
    "nationality": Place("personInfo", "nationality"),
    "designation": Place("personInfo", "descriptor"),
    "titleOfPerson": Place("personInfo", "descriptor"),
    "establishmentDate": Place("organizationInfo", "startDate"),
    "terminationDate": Place("organizationInfo", "endDate"),
    "bodyDesignation": Place("organizationInfo", "descriptor"),
    "typeOfBody": Place("organizationInfo", "descriptor"),
    "typeOfJurisdiction": Place("organizationInfo", "descriptor"),
    "hereditaryTitle": Place("familyInfo", "hereditaryTitle"),
    "prominentMember": Place("familyInfo", "prominentMember"),
    "typeOfFamily": Place("familyInfo", "@type"),
    "activity": Place("fieldOfEndeavor", "activity"),
    "occupation": Place("fieldOfEndeavor", "profession"),
    "activityStartDate": Place("fieldOfEndeavor", "startDate"),
    "activityEndDate": Place("fieldOfEndeavor", "endDate"),
    "otherPlace": Place("locale", "place"),
    "country": Place("locale", "place"),
    "residence": Place("locale", "place"),
    "creationStartDate": Place("workInfo", "creationStartDate"),
    "creationEndDate": Place("workInfo", "creationEndDate"),
    "originPlace": Place("workInfo", "originPlace"),
    "characteristic": Place("workInfo", "distinguishingCharacteristics"),
    "group": Place("affiliation", "organization"),
    "languageCode": Place("language", "languageTerm"),
    "languageName": Place("language", "languageTerm"),
    "fieldOfActivity": Place("fieldOfActivity", ""),
}
MEANINGS = {place: name for name, place in reversed(PLACES.items())} | {
    Place("familyInfo", "startDate"): "activityStartDate",
    Place("familyInfo", "endDate"): "activityEndDate",
    Place("organizationInfo", "@type"): "typeOfBody",
    Place("locale", "startDate"): "localeStartDate",
    Place("locale", "endDate"): "localeEndDate",
}

ADDRESS = {"a": "street", "b": "city", "c": "state", "d": "country", "e": "postcode"}
