"""The adequacy model written plainly and slowly, sharing no code with capcode."""

import numpy as np


def risk_by_mw(units):
    """P(available < k MW) for each whole k, from (whole MW, outage rate) pairs."""
    chances = {0: 1.0}
    for size, rate in units:
        grown = {}
        for available, chance in chances.items():
            grown[available] = grown.get(available, 0) + chance * rate
            grown[available + size] = grown.get(available + size, 0) + chance * (1 - rate)
        chances = grown
    steps = [chances.get(k, 0) for k in range(max(chances) + 1)]
    return np.concatenate([[0], np.cumsum(steps)])


def bisect(too_low, low, high, rounds=45):
    for _ in range(rounds):
        middle = (low + high) / 2
        below = too_low(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2


def dispatch(demand, power, energy, efficiency, step_h):
    """Days by periods. Each day's levels are found by bisection."""

    def shaved(level):
        return np.clip(demand - level[:, None], 0, power)

    def filled(level):
        return np.clip(level[:, None] - demand, 0, power)

    low, high = demand.min(axis=1) - power, demand.max(axis=1) + power
    meet = bisect(lambda x: shaved(x).sum(axis=1) > efficiency * filled(x).sum(axis=1), low, high)
    used = np.minimum(energy / step_h, shaved(meet).sum(axis=1))
    peak = bisect(lambda x: shaved(x).sum(axis=1) > used, low, high)
    valley = bisect(lambda x: efficiency * filled(x).sum(axis=1) < used, low, high)
    return demand - shaved(peak) + filled(valley)


def with_station(demand, count, unit_mw, energy, rate, efficiency, step_h):
    """(chance, demand) for each number of units available."""
    chances = np.array([1.0])
    for _ in range(count):
        chances = np.convolve(chances, [rate, 1 - rate])
    return [
        (chance, dispatch(demand, running * unit_mw, energy, efficiency, step_h))
        for running, chance in enumerate(chances)
    ]


def surplus(risk, mixture, step_h, standard_h):
    points = np.arange(len(risk))

    def lole(added):
        return (
            sum(chance * np.interp(d + added, points, risk).sum() for chance, d in mixture) * step_h
        )

    return float(bisect(lambda added: lole(added) <= standard_h, -1e5, 1e5))


def storage_factor(risk, mixture, size, hours, rate, efficiency, step_h, standard_h):
    after = [
        (c * (1 - rate), dispatch(d, size, size * hours, efficiency, step_h)) for c, d in mixture
    ]
    after += [(chance * rate, demand) for chance, demand in mixture]
    gain = surplus(risk, after, step_h, standard_h) - surplus(risk, mixture, step_h, standard_h)
    return gain / size
