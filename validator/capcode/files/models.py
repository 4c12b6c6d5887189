"""Checking a YAML tree against a pydantic model, with errors that name the line."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, WithJsonSchema

from capcode.errors import CapcodeError, Location, suggest
from capcode.files.trees import line_of

# Scalars reach the models as text; the schemas describe them as an editor sees them.
Scalar = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Texts = Annotated[
    list[Scalar],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    WithJsonSchema({"type": ["string", "array"], "items": {"type": ["string", "number"]}}),
]
Version = Annotated[int, WithJsonSchema({"const": 1})]


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, coerce_numbers_to_str=True
    )


M = TypeVar("M", bound=BaseModel)

_SHAPES = {
    "string_type": "plain text or a number",
    "list_type": "a list",
    "dict_type": "a map of `name: value` lines",
    "model_type": "a map of `name: value` lines",
}


def validate(model: type[M], tree: Any, file: str) -> M:
    if isinstance(tree, dict) and str(tree.get("format", 1)) != "1":
        cause = f"this file is in format {tree['format']}, and this release reads format 1"
        raise CapcodeError(cause, "Upgrade capcode.", Location(file, line_of(tree, ("format",))))
    try:
        return model.model_validate(tree)
    except ValidationError as failure:
        # A misspelt key is also a missing one; the spelling is what helps.
        error = min(failure.errors(), key=lambda item: item["type"] != "extra_forbidden")
    path = error["loc"]
    steps = [step for step in path if isinstance(step, str) and "[" not in step and step != "str"]
    name = steps[-1] if steps else "the file"
    location = Location(file, line_of(tree, path))
    if error["type"] == "extra_forbidden":
        raise CapcodeError(f"unknown key {name}", suggest(name, _keys(model, path)), location)
    if error["type"] == "missing":
        raise CapcodeError(f"{name} is missing", f"Add a line `{name}: ...`.", location)
    if shape := _SHAPES.get(error["type"]):
        raise CapcodeError(f"{name} has the wrong shape", f"It must be {shape}.", location)
    remedy = error["msg"].removeprefix("Value error, ").replace("Input should", "It should")
    raise CapcodeError(f"{name} is not valid", f"{remedy.rstrip('.')}.", location)


def _keys(model: type[BaseModel], path: tuple[str | int, ...]) -> list[str]:
    """The keys allowed beside the last step of `path`."""
    schema = model.model_json_schema()

    def resolve(node: dict[str, Any]) -> dict[str, Any]:
        node = node.get("anyOf", [node])[0]
        return resolve(schema["$defs"][node["$ref"].split("/")[-1]]) if "$ref" in node else node

    node = resolve(schema)
    for step in path[:-1]:
        patterned = list(node.get("patternProperties", {}).values())
        options = [node.get("properties", {}).get(step), node.get("items"), *patterned]
        options.append(node.get("additionalProperties"))
        node = resolve(next((option for option in options if isinstance(option, dict)), node))
    return list(node.get("properties", {}))
