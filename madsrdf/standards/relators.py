"""Relator terms and their codes in the MARC Code List for Relators."""

import re

from madsrdf.standards.headings import Subfield, relator_code
from madsrdf.standards.naco import fold

_TERMS = """
abr abridger; act actor; adp adapter; rcp addressee; anl analyst; anm animator; ann annotator; apl appellant;
ape appellee; arc architect; arr arranger, arr, arranger of music; adi art director; art artist; asg assignee;
asn associated name; att attributed name; auc auctioneer; aut author, joint author, jt author, auth;
aft author of afterword; aui author of introduction; ato autographer; bnd binder; bdd binding designer;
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
wst writer of supplementary textual content; waw writer of afterword; wfs writer of film story;
wft writer of intertitles; wts writer of television story; acp art copyist; anc announcer; app applicant;
ard artistic director; aud author of dialog; aue audio engineer; aup audio producer; bka book artist;
blw blurb writer; bpd bookplate designer; cad casting director; ccp conceptor; cmt compositor;
cop camera operator; cpl complainant; csp consultant to a project; dbd dubbing director;
dgc degree committee member; djo dj; dln delineator; dtm data manager; edd editorial director;
elt electrotyper; fac facsimilist; fld field director; fon founder; frg forger; gdv game developer;
ink inker; lbr laboratory; ldr laboratory director; lse licensee; lso licensor; ltr letterer;
mcp music copyist; med medium; mka makeup artist; mon monitor; mrb marbler; mte metal engraver;
mtk minute taker; mup music programmer; mxe mixing engineer; nan news anchor; onp onscreen participant;
pma permitting agency; pmn production manager; pnc penciller; pop printer of plates; ppm papermaker;
prd production personnel; prv provider; pta patent applicant; rap rapporteur; rbr rubricator; ren renderer;
rpy responsible party; rxa remix artist; sde sound engineer; sfx special effects provider;
stm stage manager; stn standards body; str stereotyper; swd software developer; tad technical advisor;
tau television writer; tcd technical director; tlg television guest; tlh television host;
vfx visual effects provider; voc vocalist
"""
CODES = {term.strip(): entry.split()[0] for entry in _TERMS.split(";") for term in entry.split(None, 1)[1].split(",")}
_CODE = re.compile(r"(?:https?://id\.loc\.gov/vocabulary/relators/)?([a-z]{3})(?:\.html)?[ .,]*")


def relators(tag: str, subfields: list[Subfield]) -> list[str]:
    """The codes of a name field's $4 and relator terms. A term that is not in the list gives none."""
    codes = [found[1] for code, text in subfields if code == "4" and (found := _CODE.fullmatch(text.lower()))]
    for text in [text for code, text in subfields if code == relator_code(tag[1:])]:
        terms = [text] if fold(text) in CODES else re.split(r",|;| and | & ", text)
        codes += filter(None, (CODES.get(fold(term)) for term in terms))
    return list(dict.fromkeys(codes))
