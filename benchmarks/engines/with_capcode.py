import capcode
from engines.common import PACK


def prepare():
    def run(path):
        return [verdict == "pass" for verdict in capcode.check(path, str(PACK), "factors").verdicts]

    return run
