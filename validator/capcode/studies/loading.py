"""A study file to a case that the evaluator can run."""

from capcode.errors import CapcodeError, suggest
from capcode.evaluation.case import Case
from capcode.inputs.opening.sources import Source
from capcode.rulebook.models import Kind
from capcode.rulebook.packs import Pack
from capcode.studies.adequacy import study as adequacy_study
from capcode.studies.availability import study as availability_study
from capcode.studies.files import Workers
from capcode.studies.metering import study as metering_study

# Each engine's loader, and the kinds, fields and options that a method on it must declare.
_ENGINES = {
    "adequacy": (
        adequacy_study.load,
        "study storage.id storage.technology_class storage.unit_mw storage.storage_mwh "
        "cell.technology_class cell.size_mw cell.hours",
    ),
    "availability": (
        availability_study.load,
        "study winter.season site.unit_id technology.technology unit_winter.unit_id "
        "class_winter.technology_class",
    ),
    "metering": (
        metering_study.load,
        "options.generation options.demand options.year options.year_starts",
    ),
}


def load_study(source: Source, pack: Pack, kinds: dict[str, Kind], workers: Workers) -> Case:
    method = pack.methods[source.method or ""]
    load, needed = _ENGINES[method.engine]
    declared = {
        *kinds,
        *(f"{name}.{field}" for name, kind in kinds.items() for field in kind.fields),
    }
    declared |= {f"options.{name}" for name, values in method.options.items() if values}
    for name in needed.split():
        if name not in declared:
            cause = f"method {source.method} of pack {pack.id} does not declare {name}"
            raise CapcodeError(
                cause, f"The {method.engine} engine needs it. {suggest(name, declared)}"
            )
    source.log.answer_for(source)  # a study's model refuses a key that it does not know
    case = load(source, pack, method, kinds, workers)
    made = {name.partition(".")[0] for name in needed.split()}
    unknown = [name for name, kind in kinds.items() if not kind.group and name not in made]
    if method.records and unknown:
        cause = f"the {method.engine} engine has no records of kind {unknown[0]}"
        raise CapcodeError(cause, "Remove it from method.yaml, or make it a group.")
    return case
