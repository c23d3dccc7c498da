"""Seeded random HLSL functions, each with the result that hlsl_rules.py gives it.

A piece of code is made together with a Python function that runs it. A case is kept only if its result stays the same
when every inexact real is nudged, so that no device's rounding can decide it.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

import hlsl_rules as rules
import numpy as np
from hlsl_rules import INT, REAL, SCALARS, UINT, NoValue, convert, require

TOLERANCE = 2e-3
NUDGE = 3e-5
NUDGED_RUNS = 8
SHAPES = [()] * 8 + [(2,), (3,), (3,), (4,)] * 2 + [(2, 2), (3, 3), (2, 3), (4, 3)]
SIGNS = [*rules.ARITHMETIC] * 3 + [*rules.COMPARISONS, *rules.LOGIC, *rules.BITWISE, *rules.SHIFTS]
# From the loosest to the tightest.
LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"]
PREFIX, PRIMARY = len(LEVELS), len(LEVELS) + 1


@dataclass
class Machine:
    """The variables, by name."""

    variables: dict = field(default_factory=dict)
    nudges: random.Random | None = None

    def copy(self):
        return Machine({name: value.copy() for name, value in self.variables.items()})

    def rounded(self, value, is_exact=True):
        value = np.array(value)
        if value.dtype != REAL:
            return value
        require(abs(value) < 1e10)
        if self.nudges is None:
            return value
        # A device may add up in any order, so a value is exact only with bits to spare.
        is_exact = is_exact & (value * 256 % 1 == 0) & (abs(value) < 4096)
        nudge = np.reshape([self.nudges.choice((-1, 1)) * self.nudges.uniform(0.5, 1) for _ in value.flat], value.shape)
        return np.where(is_exact, value, value + NUDGE * nudge * (1 + abs(value)))


@dataclass
class Code:
    text: str
    run: Callable
    level: int = PRIMARY

    def at(self, level):
        return self.text if self.level >= level else f"({self.text})"


@dataclass
class Place:
    """Some components of a variable."""

    text: str
    name: str
    positions: np.ndarray

    def read(self, machine):
        return np.asarray(machine.variables[self.name].flatten()[self.positions])

    def write(self, machine, value):
        variable = machine.variables[self.name]
        variable.flat[self.positions.flatten()] = convert(value, variable.dtype, self.positions.shape).flatten()


@dataclass(frozen=True)
class Type:
    scalar: str
    shape: tuple

    def __str__(self):
        return self.scalar + "x".join(map(str, self.shape))

    def of(self, value):
        return convert(value, SCALARS[self.scalar], self.shape)


@dataclass
class Case:
    """`text` is one line, which defines `void NAME(out TYPE result, out int calls)`."""

    name: str
    text: str
    type: Type
    expected: list  # the scalars of `result`, and then `calls`


def is_close(a, b):
    if isinstance(a, float):
        return abs(a - b) <= TOLERANCE * (1 + abs(a))
    return a == b


class Generator:
    def __init__(self, seed):
        self.name = f"case{seed}"
        self.random = random.Random(seed)
        self.machine = Machine({"calls": np.array(0, INT)})
        self.globals = []
        self.readable, self.writable = [], []
        self.counts_calls = self.random.random() < 0.3

    def valid(self, make):
        """Tries until the code has a value."""
        while True:
            try:
                code = make()
                code.run(self.machine.copy())
                return code
            except NoValue:
                continue

    def type(self):
        return Type(self.random.choice(["float"] * 3 + ["int"] * 2 + list(SCALARS)), self.random.choice(SHAPES))

    def literal(self):
        whole, real = self.random.randint(0, 9), self.random.randint(1, 40) / 4
        big = self.random.choice([0xFFFFFFFF, 0x80000000, 2654435769])
        text, value, scalar = self.random.choice(
            [(f"{whole}", whole, INT)] * 5
            + [(f"{real}{suffix}", real, REAL) for suffix in ("", "", "", "f", "h")]
            + [(f"-{whole}", -whole, INT), (f"-{real}", -real, REAL), (f"{whole}.", whole, REAL)]
            + [(f"{whole}u", whole, UINT), (f"0x{whole + 9:X}", whole + 9, INT), (f"{real * 10}e-1", real, REAL)]
            + [("true", 1, rules.BOOL), ("false", 0, rules.BOOL)]
            + [self.random.choice([(f"{big}u", big, UINT), (f"(0x{big:X} / 1e9)", big / 1e9, REAL)])]
        )
        return Code(text, lambda machine: machine.rounded(np.array(value, scalar)), PREFIX)

    def scalars(self, count, depth):
        """Expressions with that many scalars among them."""
        pieces = []
        while count > 0:
            piece = self.expression(depth) if depth > 0 and self.random.random() < 0.3 else self.literal()
            if (size := piece.run(self.machine.copy()).size) <= count:
                pieces.append(piece)
                count -= size
        return pieces

    @staticmethod
    def gather(pieces, scalar, shape):
        def run(machine):
            parts = [rules.with_scalar(piece.run(machine), SCALARS[scalar]).flatten() for piece in pieces]
            return machine.rounded(np.concatenate(parts).reshape(shape))

        return Code(", ".join(piece.text for piece in pieces), run)

    def constructor(self, depth, type=None):
        type = type or self.type()
        pieces = self.gather(self.scalars(int(np.prod(type.shape)), depth), type.scalar, type.shape)
        return Code(f"{type}({pieces.text})", pieces.run)

    def selector(self, shape, may_repeat):
        """A swizzle or an index, and the positions that it picks."""
        positions = np.arange(np.prod(shape), dtype=int).reshape(shape)
        if shape and self.random.random() < 0.35:
            at = self.random.randrange(shape[0])
            return self.random.choice([f"[{at}]", f"[{at} * (int)one]", f"[{at}.5 * one]"]), np.asarray(positions[at])
        count = self.random.randint(1, 4 if may_repeat else min(4, positions.size))
        choose = self.random.choices if may_repeat else self.random.sample
        picked = choose(range(positions.size), k=count)
        if len(shape) == 2:
            start, first = self.random.choice([("_m", 0), ("_", 1)])
            text = "".join(f"{start}{each // shape[1] + first}{each % shape[1] + first}" for each in picked)
        else:
            letters = self.random.choice(["xyzw", "rgba"])
            text = "".join(letters[each] for each in picked)
        return "." + text, np.array(picked if count > 1 else picked[0])

    def place(self, among):
        place = self.random.choice(among)
        while place.positions.ndim > 0 and self.random.random() < 0.4:
            text, picked = self.selector(place.positions.shape, may_repeat=False)
            # gsbench refuses to assign to a matrix's swizzle by an index that is no constant.
            require(not ("._" in place.text and "one" in text))
            place = Place(place.text + text, place.name, np.asarray(place.positions.flatten()[picked]))
        return place

    def leaf(self):
        roll = self.random.random()
        if roll < 0.5 and self.readable:
            place = self.place(self.readable)
            return Code(place.text, place.read)
        return self.literal() if roll < 0.8 else self.constructor(0)

    def binary(self, depth):
        sign, left, right = self.random.choice(SIGNS), self.expression(depth), self.expression(depth)
        level = next(i for i, signs in enumerate(LEVELS) if sign in signs.split())
        text = f"{left.at(level)} {sign} {right.at(level + 1)}"
        return Code(text, lambda machine: self.operate(machine, sign, left.run(machine), right.run(machine)), level)

    @staticmethod
    def operate(machine, sign, left, right):
        if REAL in (left.dtype, right.dtype) and sign not in rules.LOGIC:
            left, right = (machine.rounded(each.astype(REAL)) for each in (left, right))
            if sign == "%":  # a device multiplies by the reciprocal
                a, b = rules.promote([left, right])
                require((a == 0) | (np.fmod(a, b) != 0) | (np.log2(abs(b)) % 1 == 0))
        return machine.rounded(rules.binary(sign, left, right), is_exact=sign != "/")

    def unary(self, depth):
        sign, operand = self.random.choice("--+!~"), self.expression(depth)
        return Code(
            sign + operand.at(PRIMARY), lambda machine: np.array(rules.unary(sign, operand.run(machine))), PREFIX
        )

    def ternary(self, depth):
        parts = [self.expression(depth) for _ in range(3)]
        text = "{} ? {} : {}".format(*(part.at(0) for part in parts))
        return Code(text, lambda machine: machine.rounded(rules.select(*(part.run(machine) for part in parts))), -1)

    def cast(self, depth):
        type, operand = self.type(), self.expression(depth)
        return Code(
            f"({type}){operand.at(PREFIX)}", lambda machine: machine.rounded(type.of(operand.run(machine))), PREFIX
        )

    def swizzle(self, depth):
        operand = self.expression(depth)
        text, picked = self.selector(operand.run(self.machine.copy()).shape, may_repeat=True)
        return Code(operand.at(PRIMARY) + text, lambda machine: np.array(operand.run(machine).flatten()[picked]))

    def intrinsic(self, depth):
        name = self.random.choice([*rules.EXACT, *rules.APPROXIMATE, "mul", "mul", "sign", "fmod"])
        count, function = (rules.EXACT | rules.APPROXIMATE)[name]

        def make():
            arguments = [self.expression(depth if self.random.random() < 0.5 else 0) for _ in range(count)]

            def run(machine):
                values = [each.run(machine) for each in arguments]
                if name == "fmod":
                    return self.operate(machine, "%", *(each.astype(REAL) for each in values))
                result = np.asarray(function(*values))
                require(result.dtype != REAL or all(np.all(abs(each.astype(REAL)) < 4096) for each in values))
                return machine.rounded(result, is_exact=name in rules.EXACT)

            return Code(f"{name}({', '.join(each.text for each in arguments)})", run)

        return self.valid(make)

    def new_name(self, stem):
        return f"{self.name}_{stem}{len(self.globals)}_{len(self.readable)}"

    def call(self, depth):
        """A function converts its argument, and then its result. It may count how often it is called."""
        argument, taken, given, name = self.expression(depth), self.type(), self.type(), self.new_name("f")

        def run(machine):
            value = given.of(machine.rounded(taken.of(argument.run(machine))))
            machine.variables["calls"] += self.counts_calls
            return machine.rounded(value)

        run(self.machine.copy())
        self.globals.append(f"{given} {name}({taken} x) {{ {'++counter; ' * self.counts_calls}return x; }}")
        return Code(f"{name}({argument.text})", run)

    def expression(self, depth):
        if depth == 0:
            return self.valid(self.leaf)
        makers = [self.binary] * 6 + [self.intrinsic] * 5 + [self.call] * (3 if self.counts_calls else 1)
        makers += [self.unary, self.ternary, self.cast, self.swizzle, self.constructor]
        make = self.random.choice(makers)
        return self.valid(lambda: make(self.random.randrange(depth)))

    def declaration(self):
        type, name = self.type(), self.new_name("v")
        kind = self.random.choice(["constant", "constant", "variable", "variable", "list", "array", "member"])
        shape = (2, *type.shape) if kind == "array" else type.shape
        if kind == "constant":
            value = self.gather([self.literal() for _ in range(int(np.prod(shape)))], type.scalar, shape)
            self.globals.append(f"static const {type} {name} = {type}({value.text});")
            text = ""
        elif kind == "variable":
            given = self.valid(lambda: self.converting(self.expression(1), type))
            value, text = given, f"{type} {name} = {given.text};"
        else:
            value = self.valid(lambda: self.gather(self.scalars(int(np.prod(shape)), 1), type.scalar, shape))
            if kind == "member":
                self.globals.append(f"struct {name}_type {{ {type} part; }};")
            lengths = self.random.choice(["[]", "[2]"]) if kind == "array" else ""
            text = f"{f'{name}_type' if kind == 'member' else type} {name}{lengths} = {{{value.text}}};"
        positions = np.arange(np.prod(shape), dtype=int).reshape(shape)
        suffix = {"array": self.random.choice(["[1]", "[(int)one]"]), "member": ".part"}.get(kind, "")
        place = Place(name + suffix, name, np.asarray(positions[1]) if kind == "array" else positions)
        self.readable.append(place)
        self.writable += [place] * (kind != "constant")
        return Code(text, lambda machine: machine.variables.update({name: np.array(value.run(machine))}))

    @staticmethod
    def converting(code, type):
        return Code(code.text, lambda machine: machine.rounded(type.of(code.run(machine))))

    def assignment(self):
        place, value = self.place(self.writable), self.expression(2)
        sign = self.random.choice(["", *rules.ARITHMETIC, *rules.ARITHMETIC, *rules.BITWISE, *rules.SHIFTS])

        def run(machine):
            right = value.run(machine)
            place.write(machine, self.operate(machine, sign, place.read(machine), right) if sign else right)

        return Code(f"{place.text} {sign}= {value.text};", run)

    def increment(self):
        place, sign = self.place(self.writable), self.random.choice("+-")

        def run(machine):
            require(place.read(machine).dtype != rules.BOOL)
            place.write(machine, rules.binary(sign, place.read(machine), np.array(1, INT)))

        return Code(self.random.choice([f"{place.text}{sign * 2};", f"{sign * 2}{place.text};"]), run)

    def output(self):
        place, name, way = self.place(self.writable), self.new_name("g"), self.random.choice(["out", "inout"])
        type = Type(self.type().scalar, place.positions.shape)
        value = self.constructor(0, type)

        def run(machine):
            new = value.run(machine)
            if way == "inout":
                new = self.operate(machine, "+", type.of(place.read(machine)), new)
            place.write(machine, type.of(new))

        self.globals.append(f"void {name}({way} {type} x) {{ x = {'x + ' * (way == 'inout')}{value.text}; }}")
        return Code(f"{name}({place.text});", run)

    def split(self):
        """sincos and modf, with outputs of any type."""
        first, second, given = self.place(self.writable), self.place(self.writable), self.expression(2)
        is_modf = self.random.random() < 0.5

        def run(machine):
            x = given.run(machine).astype(REAL)
            require(first.name != second.name and first.positions.shape == second.positions.shape == x.shape)
            require(rules.is_small(x))
            results = np.modf(x) if is_modf else (np.sin(x), np.cos(x))
            for place, result in zip((first, second), results, strict=True):
                place.write(machine, machine.rounded(result, is_exact=is_modf))

        if is_modf:
            return Code(f"{first.text} = modf({given.text}, {second.text});", run)
        return Code(f"sincos({given.text}, {first.text}, {second.text});", run)

    def control(self):
        body, test = self.valid(self.assignment), self.expression(2)
        is_loop = self.random.random() < 0.4

        def run(machine):
            for _ in range(2 if is_loop else 1):
                value = test.run(machine)
                require(value.ndim == 0)
                if value:
                    body.run(machine)

        return Code(f"{'for (int i = 0; i < 2; i++) ' * is_loop}if ({test.text}) {body.text}", run)

    def statement(self):
        makers = [self.assignment] * 5 + [self.output] * 2 + [self.increment, self.split, self.control]
        return self.valid(lambda: self.random.choice(makers)())

    def case(self):
        """Raises NoValue if rounding could decide the result."""
        statements = []

        def add(code):
            code.run(self.machine)
            statements.append(code)

        for _ in range(self.random.randint(0, 3)):
            add(self.declaration())
        for _ in range(self.random.randint(0, 2) if self.writable else 0):
            add(self.statement())
        changed = [each for each in self.writable if any(each.name in code.text for code in statements[-1:])]
        is_variable = changed and self.random.random() < 0.6
        last = Code(changed[0].text, changed[0].read) if is_variable else self.expression(3)

        def result(nudges):
            machine = Machine({"calls": np.array(0, INT)}, nudges)
            for code in statements:
                code.run(machine)
            return last.run(machine), int(machine.variables["calls"])

        value, calls = result(None)
        expected = [*value.flatten().tolist(), calls]
        for _ in range(NUDGED_RUNS):
            other, calls = result(self.random)
            require(all(map(is_close, expected, [*other.flatten().tolist(), calls])))
        type = Type({dtype: name for name, dtype in SCALARS.items()}[value.dtype], value.shape)
        body = " ".join([code.text for code in statements] + [f"result = {last.text};"])
        function = f"void {self.name}(out {type} result, out int calls) {{ counter = 0; {body} calls = counter; }}"
        used = function
        for text in reversed(self.globals):
            if next(word for word in text.replace("(", " ").split() if word.startswith(self.name)) in used:
                used = f"{text} {used}"
        return Case(self.name, used, type, expected)


def cases(seeds):
    for seed in seeds:
        try:
            with np.errstate(all="ignore"):
                yield Generator(seed).case()
        except NoValue:
            continue
