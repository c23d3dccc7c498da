"""What HLSL's operators and intrinsics give, from Microsoft's reference. It shares nothing with gsbench's compiler.

A value is a NumPy array with the shape (), (n,) or (rows, columns), of bool, int32, uint32 or float64.
"""

import operator
from functools import reduce

import numpy as np

BOOL, INT, UINT, REAL = RANKS = [np.dtype(each) for each in (bool, np.int32, np.uint32, np.float64)]
SCALARS = {"bool": BOOL, "int": INT, "uint": UINT, "half": REAL, "float": REAL}


class NoValue(Exception):
    """HLSL refuses it, leaves it undefined, or its compilers differ."""


def require(condition):
    if not np.all(condition):
        raise NoValue


def with_scalar(value, scalar):
    value = np.asarray(value)
    if value.dtype == REAL and scalar in (INT, UINT):
        require(abs(value) < 2**31)
        return np.asarray(np.trunc(np.maximum(value, 0) if scalar == UINT else value)).astype(scalar)
    return value.astype(scalar)


def with_shape(value, shape):
    """A scalar spreads, and anything else is cut."""
    if value.ndim == 0:
        return np.full(shape, value)
    if shape == ():
        return np.asarray(value.flat[0])
    require(len(shape) == value.ndim and all(map(operator.le, shape, value.shape)))
    return value[tuple(slice(size) for size in shape)]


def convert(value, scalar, shape):
    return with_scalar(with_shape(np.asarray(value), shape), scalar)


def common_shape(values):
    shapes = [each.shape for each in values if each.ndim > 0]
    smallest = min(shapes, key=np.prod, default=())
    for each in values:
        with_shape(each, smallest)
    return smallest


def promote(values, least=BOOL):
    scalar = max([least, *(each.dtype for each in values)], key=RANKS.index)
    return [convert(each, scalar, common_shape(values)) for each in values]


def integer_result(exact, scalar):
    """Unsigned arithmetic wraps. Signed overflow is left out, since DXC folds literals in 64 bits."""
    require(scalar == UINT or abs(exact) < 2**31)
    return np.asarray(np.asarray(exact, object) % 2**32).astype(np.uint32).astype(scalar)


def quotient(a, b):
    return np.sign(a) * np.sign(b) * (abs(a) // abs(b))


ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "%": np.fmod}
INTEGER_ARITHMETIC = ARITHMETIC | {"/": quotient, "%": lambda a, b: a - b * quotient(a, b)}
COMPARISONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
COMPARISONS |= {"==": np.equal, "!=": np.not_equal}
LOGIC = {"&&": np.logical_and, "||": np.logical_or}
BITWISE = {"&": np.bitwise_and, "|": np.bitwise_or, "^": np.bitwise_xor}
SHIFTS = {"<<": operator.lshift, ">>": operator.rshift}


def binary(sign, left, right):
    if sign in LOGIC:
        return LOGIC[sign](*promote([with_scalar(left, BOOL), with_scalar(right, BOOL)]))
    a, b = promote([left, right], INT)
    if sign in COMPARISONS:
        return COMPARISONS[sign](a, b)
    require(sign not in "/%" or b != 0)
    if sign in ARITHMETIC and a.dtype == REAL:
        return ARITHMETIC[sign](a, b)
    require(a.dtype != REAL)
    if sign in BITWISE:
        return BITWISE[sign](a, b)
    if sign in SHIFTS:
        a = with_scalar(a, UINT if left.dtype == UINT else INT)
        return integer_result(SHIFTS[sign](a.astype(object), b.astype(object) & 31), a.dtype)
    return integer_result(INTEGER_ARITHMETIC[sign](a.astype(object), b.astype(object)), a.dtype)


def unary(sign, value):
    if sign == "!":
        return ~with_scalar(value, BOOL)
    (value,) = promote([value], INT)
    require(sign != "~" or value.dtype != REAL)
    return ~value if sign == "~" else binary(sign, np.asarray(0, INT), value)


def select(condition, yes, no):
    shape = common_shape([condition, yes, no])
    return np.where(convert(condition, BOOL, shape), *(with_shape(each, shape) for each in promote([yes, no])))


def on(least, function):
    return lambda *values: function(*promote(values, least))


def on_vectors(function, least=REAL):
    def call(*values):
        require(len(common_shape(values)) == 1)
        return function(*promote(values, least))

    return call


def within(test, function):
    def call(*values):
        require(test(*values))
        return function(*values)

    return call


def dot(a, b):
    products = binary("*", a, b)
    return reduce(lambda x, y: binary("+", np.asarray(x), np.asarray(y)), products.flat)


def mul(left, right):
    if left.ndim == 0 or right.ndim == 0:
        return binary("*", left, right)
    inner = min(left.shape[-1], right.shape[0])
    rows, columns = np.atleast_2d(left[..., :inner]), np.atleast_2d(right[:inner].T)
    sums = np.array([[dot(row, column) for column in columns] for row in rows])
    return sums.reshape(left.shape[:-1] + right.shape[1:])


def smoothstep(low, high, x):
    require(low < high)
    t = np.clip((x - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


def lit(n_dot_l, n_dot_h, power):
    require(n_dot_l.ndim == 0 and n_dot_l != 0 and n_dot_h != 0)
    return np.array([1, max(n_dot_l, 0), 0 if min(n_dot_l, n_dot_h) < 0 else n_dot_h**power, 1], REAL)


def refract(ray, normal, index):
    require(index.ndim == 0 and len(common_shape([ray, normal])) == 1)
    (ray, normal), index = promote([ray, normal], REAL), float(index)
    k = 1 - index**2 * (1 - (normal @ ray) ** 2)
    require(abs(k) > 0.01)
    return np.zeros_like(ray) if k < 0 else index * ray - (index * (normal @ ray) + np.sqrt(k)) * normal


def on_bits(function):
    def call(value):
        require(value.dtype == UINT and value.ndim < 2)
        return np.vectorize(lambda each: function(f"{each:032b}"), [UINT])(value)

    return call


def is_square(matrix):
    return matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1]


def is_small(x):
    return abs(x) < 20


# Each has its number of arguments. These give the same bits on any device, if the result fits a float.
EXACT = {
    "abs": (1, on(INT, np.abs)),
    "sign": (1, on(INT, lambda x: np.sign(x).astype(INT))),
    "min": (2, on(INT, np.minimum)),
    "max": (2, on(INT, np.maximum)),
    "clamp": (3, on(INT, within(lambda x, low, high: low <= high, np.clip))),
    "mad": (3, on(INT, lambda a, b, c: binary("+", np.asarray(binary("*", a, b)), c))),
    "floor": (1, on(REAL, np.floor)),
    "ceil": (1, on(REAL, np.ceil)),
    "trunc": (1, on(REAL, np.trunc)),
    "round": (1, on(REAL, np.rint)),
    "frac": (1, on(REAL, lambda x: x - np.floor(x))),
    "saturate": (1, on(REAL, lambda x: np.clip(x, 0, 1))),
    "step": (2, on(REAL, lambda edge, x: (x >= edge).astype(REAL))),
    "lerp": (3, on(REAL, lambda a, b, t: a + t * (b - a))),
    "fmod": (2, on(REAL, lambda a, b: binary("%", a, b))),
    "any": (1, lambda x: np.any(x != 0)),
    "all": (1, lambda x: np.all(x != 0)),
    "isnan": (1, on(REAL, np.isnan)),
    "isfinite": (1, on(REAL, np.isfinite)),
    "dot": (2, on_vectors(dot, INT)),
    "mul": (2, mul),
    "cross": (2, on_vectors(within(lambda a, b: a.size >= 3, lambda a, b: np.cross(a[:3], b[:3])))),
    "reflect": (2, on_vectors(lambda ray, normal: ray - 2 * (normal @ ray) * normal)),
    "faceforward": (3, on_vectors(within(lambda n, i, g: i @ g != 0, lambda n, i, g: -n * np.sign(i @ g)))),
    "dst": (2, on_vectors(within(lambda a, b: a.size == 4, lambda a, b: np.array([1, a[1] * b[1], a[2], b[3]])))),
    "transpose": (1, within(lambda x: x.ndim == 2, np.transpose)),
    "countbits": (1, on_bits(lambda bits: bits.count("1"))),
    "reversebits": (1, on_bits(lambda bits: int(bits[::-1], 2))),
    "firstbitlow": (1, on_bits(lambda bits: bits[::-1].find("1") % 2**32)),
    "firstbithigh": (1, on_bits(lambda bits: (len(bits.lstrip("0")) - 1) % 2**32)),
    "asint": (1, within(lambda x: x.dtype in (INT, UINT), lambda x: x.astype(INT))),
    "asuint": (1, within(lambda x: x.dtype in (INT, UINT), lambda x: x.astype(UINT))),
}
APPROXIMATE = {
    "sin": (1, on(REAL, within(is_small, np.sin))),
    "cos": (1, on(REAL, within(is_small, np.cos))),
    "tanh": (1, on(REAL, within(is_small, np.tanh))),
    "atan": (1, on(REAL, np.arctan)),
    "atan2": (2, on(REAL, within(lambda y, x: y != 0, np.arctan2))),
    "exp": (1, on(REAL, within(is_small, np.exp))),
    "exp2": (1, on(REAL, within(is_small, np.exp2))),
    "ldexp": (2, on(REAL, within(lambda x, e: is_small(e), lambda x, e: x * np.exp2(e)))),
    "log": (1, on(REAL, np.log)),
    "log2": (1, on(REAL, np.log2)),
    "log10": (1, on(REAL, np.log10)),
    "pow": (2, on(REAL, within(lambda x, e: (x > 0) & is_small(e), np.power))),
    "sqrt": (1, on(REAL, np.sqrt)),
    "rsqrt": (1, on(REAL, lambda x: 1 / np.sqrt(x))),
    "rcp": (1, on(REAL, lambda x: 1 / x)),
    "degrees": (1, on(REAL, np.degrees)),
    "radians": (1, on(REAL, np.radians)),
    "smoothstep": (3, on(REAL, smoothstep)),
    "length": (1, on_vectors(np.linalg.norm)),
    "distance": (2, on_vectors(lambda a, b: np.linalg.norm(a - b))),
    "normalize": (1, on_vectors(lambda x: x / np.linalg.norm(x))),
    "determinant": (1, on(REAL, within(is_square, np.linalg.det))),
    "lit": (3, on(REAL, lit)),
    "refract": (3, refract),
}
