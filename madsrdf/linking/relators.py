"""Relator terms and their codes in the MARC Code List for Relators."""

import re

from madsrdf.headings import relator_code
from madsrdf.marc.record import Field
from madsrdf.naco import fold

_TERMS = """
abr abridger; act actor; adp adapter; rcp addressee; anl analyst; anm animator; ann annotator; apl appellant;
ape appellee; arc architect; arr arranger, arr, arranger of music; adi art director; art artist; asg assignee;
asn associated name; att attributed name; auc auctioneer; aut author, joint author, jt author, auth;
aft writer of afterword; aui author of introduction; ato autographer; bnd binder; bdd binding designer;
bkd book designer; bkp book producer; bjd bookjacket designer; bsl bookseller; brl braille embosser;
brd broadcaster; cll calligrapher; ctg cartographer; cas caster; cns censor; chr choreographer;
cng cinematographer, director of photography; cli client; cor collection registrar; col collector;
clt collotyper; clr colorist, colourist; cmm commentator; cwt commentator for written text;
com compiler, comp; cmp composer; cnd conductor; con conservator; csl consultant; ctr contractor;
ctb contributor; cpc copyright claimant; cph copyright holder; crr corrector; crp correspondent;
cst costume designer; cou court governed; crt court reporter; cov cover designer; cre creator; cur curator;
dnc dancer; dtc data contributor; dte dedicatee; dto dedicator; dfd defendant;
dgg degree granting institution; dgs degree supervisor; dpc depicted; dpt depositor; dsr designer;
drt director; dis dissertant; dst distributor; dnr donor; drm draftsman; dub dubious author;
edt editor, ed, eds, joint editor, joint ed; edc editor of compilation; edm editor of moving image work;
enj enacting jurisdiction; eng engineer; egr engraver, engr; etr etcher; exp expert; fmd film director;
fds film distributor; flm film editor; fmp film producer; fmk filmmaker; fmo former owner; fnd funder;
hnr honoree, honouree; hst host; his host institution; ilu illuminator; ill illustrator, ill, illus;
ins inscriber; itr instrumentalist; ive interviewee; ivr interviewer; inv inventor; isb issuing body;
jud judge; jug jurisdiction governed; lsa landscape architect; len lender; lbt librettist;
lgd lighting designer; ltg lithographer; lyr lyricist; mfr manufacturer; mod moderator;
msd musical director; mus musician; nrt narrator; osp onscreen presenter; opn opponent; orm organizer;
org originator; oth other; own owner; pan panelist; pth patent holder; pat patron; prf performer;
pht photographer, phot; ptf plaintiff; plt platemaker; pra praeses; pre presenter; prt printer;
prm printmaker; pro producer; prn production company; prs production designer; prg programmer;
pdr project director; pfr proofreader; pbl publisher, pub; ppt puppeteer; rdd radio director;
rpc radio producer; rce recording engineer; rcd recordist; red redaktor; rpt reporter; rps repository;
rth research team head; rtm research team member; res researcher; rsp respondent; rsr restorationist;
rev reviewer; sce scenarist; sad scientific advisor; aus screenwriter; scr scribe; scl sculptor;
sec secretary; sll seller; std set designer; sgn signer; sng singer; sds sound designer; spk speaker;
spn sponsor, sponsoring body; sgd stage director; stl storyteller; srv surveyor; tch teacher;
tld television director; tlp television producer; ths thesis advisor; trc transcriber;
trl translator, tr, trans; tyd type designer; tyg typographer; vdg videographer; vac voice actor;
wit witness; wde wood engraver; wdc woodcutter; wam writer of accompanying material;
wac writer of added commentary; wal writer of added lyrics; wat writer of added text;
win writer of introduction; wpr writer of preface; wfw writer of foreword;
wst writer of supplementary textual content
"""
CODES = {term.strip(): entry.split()[0] for entry in _TERMS.split(";") for term in entry.split(None, 1)[1].split(",")}
_CODE = re.compile(r"(?:https?://id\.loc\.gov/vocabulary/relators/)?([a-z]{3})(?:\.html)?[ .,]*")


def relators(field: Field) -> list[str]:
    """The codes of a name field's $4 and relator terms. A term that is not in the list gives none."""
    codes = [found[1] for text in field.values("4") if (found := _CODE.fullmatch(text.lower()))]
    for text in field.values(relator_code(field.tag[1:])):
        terms = [text] if fold(text) in CODES else re.split(r",|;| and | & ", text)
        codes += filter(None, (CODES.get(fold(term)) for term in terms))
    return list(dict.fromkeys(codes))
