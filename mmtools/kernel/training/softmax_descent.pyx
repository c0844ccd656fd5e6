"""AdaGrad for a choice among a few lanes, where more than one may be right."""

from libc.math cimport expf, sqrtf
from libc.stdint cimport int32_t, uint8_t

cdef enum:
    WIDTH = 8

LANES = WIDTH


def descend(
    const int32_t[:, ::1] features, const float[:, ::1] priors, const int32_t[::1] prior_numbers,
    const uint8_t[::1] answers, const int32_t[::1] order, float[:, ::1] weights, float[:, ::1] squares, float rate,
    float sure, const uint8_t[::1] hidden
):
    """Take a step for each example in the order, and return how many were wrong before it.

    An example has features, of which 0 stands for none; a prior score for each lane; and a bit for each right lane.
    One whose right lanes have a chance of `sure` already is passed over. For each step, `hidden` has a bit for each
    feature that it goes without.
    """
    cdef float chances[WIDTH]
    cdef float total, right, gradient
    cdef Py_ssize_t step, example, k, lane, feature, best, wrong = 0
    for step in range(order.shape[0]):
        example, best, total, right = order[step], 0, 0, 1e-30
        for lane in range(WIDTH):
            chances[lane] = priors[prior_numbers[example], lane]
        for k in range(features.shape[1]):
            feature = 0 if hidden[step] >> k % 8 & 1 else features[example, k]
            for lane in range(WIDTH):
                chances[lane] += weights[feature, lane]
        for lane in range(WIDTH):
            best = lane if chances[lane] > chances[best] else best
        wrong += not answers[example] >> best & 1
        gradient = chances[best]
        for lane in range(WIDTH):
            chances[lane] = expf(max(chances[lane] - gradient, -60))
            total += chances[lane]
            right += chances[lane] * (answers[example] >> lane & 1)
        if right > sure * total:
            continue
        for lane in range(WIDTH):
            chances[lane] = chances[lane] / right * (answers[example] >> lane & 1) - chances[lane] / total
        for k in range(features.shape[1]):
            feature = 0 if hidden[step] >> k % 8 & 1 else features[example, k]
            for lane in range(WIDTH if feature else 0):
                squares[feature, lane] += chances[lane] * chances[lane]
                weights[feature, lane] += rate * chances[lane] / sqrtf(squares[feature, lane])
    return wrong
