<?xml version="1.0" encoding="UTF-8"?>
<!-- What MARC cannot say: parsed names, a heading in each of two scripts, a hierarchy of places, an occupation. -->
<madsCollection xmlns="http://www.loc.gov/mads/v2">
  <mads version="2.1">
    <authority xml:lang="en">
      <name type="personal" authority="samplenames">
        <namePart type="family">Pushkin</namePart>
        <namePart type="given">Alexander</namePart>
        <namePart type="date">1799-1837</namePart>
        <description>Russian poet, the author of Eugene Onegin</description>
      </name>
    </authority>
    <authority xml:lang="ru">
      <name type="personal" authority="samplenames">
        <namePart type="family">Пушкин</namePart>
        <namePart type="given">Александр Сергеевич</namePart>
        <namePart type="date">1799-1837</namePart>
      </name>
    </authority>
    <personInfo>
      <birthDate encoding="edtf">1799-06-06</birthDate>
      <deathDate encoding="edtf">1837-02-10</deathDate>
    </personInfo>
    <fieldOfEndeavor>
      <profession authority="sampletopics">Poets</profession>
    </fieldOfEndeavor>
    <recordInfo>
      <recordIdentifier source="XX-Sample">ex-x001</recordIdentifier>
    </recordInfo>
  </mads>
  <mads version="2.1">
    <authority>
      <hierarchicalGeographic authority="samplenames">
        <country>England</country>
        <county>Hampshire</county>
        <city>Chawton</city>
      </hierarchicalGeographic>
    </authority>
    <note type="history">Jane Austen lived in Chawton from 1809 to 1817.</note>
    <recordInfo>
      <recordIdentifier source="XX-Sample">ex-x002</recordIdentifier>
    </recordInfo>
  </mads>
  <mads version="2.1">
    <authority xml:lang="en">
      <occupation authority="sampletopics">Astronomers</occupation>
    </authority>
    <related type="broader">
      <topic>Scientists</topic>
    </related>
    <variant type="translation" xml:lang="fr">
      <occupation>Astronomes</occupation>
    </variant>
    <recordInfo>
      <recordIdentifier source="XX-Sample">ex-x003</recordIdentifier>
    </recordInfo>
  </mads>
</madsCollection>
