"""Records that pass by themselves, in a group that does not."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from capcode.evaluation.verdicts import JudgedKind, Verdict


class UnmetGroup(NamedTuple):
    kind: str
    id: str
    verdict: Verdict

    def to_dict(self) -> dict[str, str]:
        return {"kind": self.kind, "id": self.id, "verdict": self.verdict}


def unmet_groups(
    members: JudgedKind, kinds: Iterable[JudgedKind]
) -> Mapping[int, list[UnmetGroup]]:
    """Give, for each row that passes, those of its groups that do not."""
    case, found = members.evaluation.case, defaultdict(list)
    for groups in kinds:
        if (
            groups.evaluation is members.evaluation
            and case.kinds[groups.kind].group == members.kind
        ):
            for row, verdict in enumerate(groups.verdicts):
                if verdict != "pass":
                    group = UnmetGroup(groups.kind, groups.id(row), verdict)
                    for member in case.rows_within(groups.kind, row):
                        if members.verdicts[member] == "pass":
                            found[member].append(group)
    return dict(found)
