"""The words that people put at the head of a column, in any letter case."""

import re
import unicodedata

SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "days": 86400.0, "weeks": 604800.0}
SECONDS |= {"months": 2629800.0, "years": 31557600.0}
UNITS = {
    spelling: unit
    for unit, spellings in {
        "ms": "ms msec millisecond milliseconds",
        "s": "s sec secs second seconds",
        "min": "m min mins minute minutes",
        "h": "h hr hrs hour hours hpi hpf",
        "days": "d day days dpi dpf",
        "weeks": "w wk wks week weeks",
        "months": "mo month months",
        "years": "yr yrs year years",
    }.items()
    for spelling in spellings.split()
}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_TIME = _set("time times timepoint timepoints timestamp datetime date dates zeit datum temps tiempo tempo")
_TIME_FILLERS = {*UNITS, *_set("point points stamp elapsed in of sample sampling collection clock utc local")}
_TIME_OR_NODE = {*UNITS, *_set("t tp zt ct age elapsed clock frame volume step")} - _set("m d mo s h w")
_SUFFIXES = _set("id ids name names no nr number num index label")
RUN = _set("run series replicate rep repeat subject participant trial session experiment trajectory")
MAYBE_RUN = _set("condition treatment group batch strain genotype patient donor animal mouse well sample id")
_INDIVIDUAL = RUN | _set("replicates biorep bioreplicate patient donor animal mouse individual culture")
_CONDITION = _set("condition treatment group strain genotype tissue line cellline celltype lineage branch")
TECHNICAL = _set("lane flowcell file filename fastq techrep technical")
NODE = _set(
    "gene genes geneid genename genesymbol symbol orf yorf probe probeset protein transcript entrez entrezid "
    "entrezgene ensembl locus node nodes variable feature region roi channel metabolite taxon otu"
)
IDENTIFIER = _set("id ids name names label index idx unnamed row rowname rownames sample samples obs")
VALUE = _set(
    "value values expression expr level signal intensity abundance count counts measurement activity"
)
STATISTIC = _set("sd se sem std stdev stderr var ci pval pvalue padj fdr qval")
# Ranks of headings: "t" or "Day", which could name a node; "time after dose"; "Time (min)".
MAYBE_TIME, MENTIONS_TIME, SURELY_TIME = 1, 2, 3


def folded(label: str) -> str:
    """One spelling for labels that differ only in how they were typed, such as WT and "wt."."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".,; ")


def words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold())


def is_one_of(name: str, vocabulary: frozenset[str]) -> bool:
    """True for "Run", "run_id" and "Run no.", but not for RUNX1 or REP1."""
    parts = words(name)
    return bool(parts) and parts[0] in vocabulary and all(part in _SUFFIXES for part in parts[1:])


def names_nodes(name: str) -> bool:
    parts = ["probe"] if name.upper() == "ID_REF" else words(name)  # GEO's heading
    return bool(NODE.intersection(parts)) and all(part in NODE | _SUFFIXES | {"set", "ref"} for part in parts)


def names_rows(name: str) -> bool:
    """A heading such as "ID" or pandas' "Unnamed: 0", which says nothing of what the rows are."""
    return not name or is_one_of(name, IDENTIFIER) or name.lower() in ("unnamed: 0", "...1", "#")


def names_samples(name: str) -> bool:
    return is_one_of(name, _set("sample samples sampleid samplename library accession id name"))


def names_individuals(name: str) -> bool:
    """A heading such as "Replicate" or "biological rep", whose values each go through the times once."""
    return is_one_of(re.sub(r"(?i)^bio(logical|l)?[\W_]+", "", name), _INDIVIDUAL)


def names_runs(name: str) -> bool:
    return names_individuals(name) or bool(_CONDITION.intersection(words(name)))


def names_pseudotime(name: str) -> bool:
    return bool(re.search(r"(?i)(pseudo|latent)[\W_]?time", name))


def names_time(name: str) -> bool:
    return time_rank(name) == SURELY_TIME


def time_rank(name: str) -> int:
    """How surely a heading names the time. 0 if it does not."""
    parts = words(name)
    if _TIME.intersection(parts):
        if names_pseudotime(name):
            return 0
        return SURELY_TIME if _TIME.union(_TIME_FILLERS).issuperset(parts) else MENTIONS_TIME
    short = parts and parts[0] in _TIME_OR_NODE and all(p in UNITS or p in _SUFFIXES for p in parts[1:])
    return MAYBE_TIME if short else 0


def unit_in(name: str) -> str | None:
    parts = words(name)
    if parts[-2:] == ["of", "day"] or ":" in name:
        return None
    return next((UNITS[part] for part in reversed(parts) if part in UNITS), None)
