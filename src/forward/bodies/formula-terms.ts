/** The names and operators of a formula. Each works on whole arrays, and leaves its result in its first argument. */
import type { Points } from "../../data/stations.ts";

export type Axis = keyof Points;

export interface Operation {
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** Its result can jump. */
  readonly jumps?: boolean;
  apply(values: Float64Array[]): void;
}

function unary(of: (a: number) => number): Operation {
  return {
    arity: [1, 1],
    apply([a]): void {
      for (let i = 0; i < a.length; i++) a[i] = of(a[i]);
    },
  };
}

function binary(of: (a: number, b: number) => number, most = 2): Operation {
  return {
    arity: [2, most],
    apply([a, ...others]): void {
      for (const b of others) for (let i = 0; i < a.length; i++) a[i] = of(a[i], b[i]);
    },
  };
}

function ternary(of: (a: number, b: number, c: number) => number): Operation {
  return {
    arity: [3, 3],
    apply([a, b, c]): void {
      for (let i = 0; i < a.length; i++) a[i] = of(a[i], b[i], c[i]);
    },
  };
}

/** Arithmetic has loops of its own, which are several times faster than a call for each value. */
function arithmetic(loop: (a: Float64Array, b: Float64Array) => void): Operation {
  return { arity: [2, 2], apply: (values) => loop(values[0], values[1]) };
}

const ADD = arithmetic((a, b) => {
  for (let i = 0; i < a.length; i++) a[i] += b[i];
});
const SUBTRACT = arithmetic((a, b) => {
  for (let i = 0; i < a.length; i++) a[i] -= b[i];
});
const MULTIPLY = arithmetic((a, b) => {
  for (let i = 0; i < a.length; i++) a[i] *= b[i];
});
const DIVIDE = arithmetic((a, b) => {
  for (let i = 0; i < a.length; i++) a[i] /= b[i];
});
const POWER = arithmetic((a, b) => {
  for (let i = 0; i < a.length; i++) a[i] = b[i] === 2 ? a[i] * a[i] : a[i] ** b[i];
});

const jumping = (operation: Operation): Operation => ({ ...operation, jumps: true });

/** A condition that is not a number stays so, and is reported. */
const choose = (condition: number, yes: number, no: number): number =>
  Number.isNaN(condition) ? NaN : condition === 0 ? no : yes;

function comparison(holds: (a: number, b: number) => boolean): Operation {
  return jumping(binary((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b)))));
}

export const NEGATE = unary((a) => -a);
export const NOT = jumping(unary((a) => choose(a, 0, 1)));
export const IF = jumping(ternary(choose));

/** Operators of a higher rank bind first. */
export const RANK = { or: 1, and: 2, comparison: 3, sum: 4, product: 5, power: 6 };

export const OPERATORS = new Map<string, readonly [rank: number, operation: Operation]>([
  ["or", [RANK.or, jumping(binary((a, b) => choose(a, 1, choose(b, 1, 0))))]],
  ["and", [RANK.and, jumping(binary((a, b) => choose(a, choose(b, 1, 0), 0)))]],
  ["<", [RANK.comparison, comparison((a, b) => a < b)]],
  ["<=", [RANK.comparison, comparison((a, b) => a <= b)]],
  [">", [RANK.comparison, comparison((a, b) => a > b)]],
  [">=", [RANK.comparison, comparison((a, b) => a >= b)]],
  ["==", [RANK.comparison, comparison((a, b) => a === b)]],
  ["!=", [RANK.comparison, comparison((a, b) => a !== b)]],
  ["+", [RANK.sum, ADD]],
  ["-", [RANK.sum, SUBTRACT]],
  ["*", [RANK.product, MULTIPLY]],
  ["/", [RANK.product, DIVIDE]],
  ["^", [RANK.power, POWER]],
]);

/** Other ways to write an operator: those of programming languages, and those pasted from a paper. */
export const SPELLINGS = new Map(
  Object.entries({
    "**": "^",
    "&&": "and",
    "||": "or",
    "!": "not",
    "−": "-",
    "–": "-",
    "×": "*",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    π: "pi",
  }),
);

const SMOOTH = [
  "sqrt",
  "exp",
  "log",
  "log10",
  "abs",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
] as const;
const STEPPED = ["floor", "ceil", "round", "sign"] as const;

export const FUNCTIONS = new Map<string, Operation>([
  ...SMOOTH.map((name) => [name, unary(Math[name])] as const),
  ...STEPPED.map((name) => [name, jumping(unary(Math[name]))] as const),
  ["ln", unary(Math.log)],
  ["pow", POWER],
  ["atan2", jumping(binary(Math.atan2))],
  ["mod", jumping(binary((a, b) => a - b * Math.floor(a / b)))],
  ["hypot", binary((a, b) => Math.sqrt(a * a + b * b), Infinity)],
  ["min", binary(Math.min, Infinity)],
  ["max", binary(Math.max, Infinity)],
  ["clamp", ternary((a, low, high) => Math.min(high, Math.max(low, a)))],
  ["if", IF],
]);

export const CONSTANTS = new Map(Object.entries({ pi: Math.PI, e: Math.E }));

/** A coordinate, less the height of the body's top if `fromTop`, over `unit`. */
export interface Variable {
  readonly axis: Axis;
  readonly unit: number;
  readonly fromTop?: boolean;
}

const IN_METRES: Record<string, Variable> = {
  x: { axis: "x", unit: 1 },
  y: { axis: "y", unit: 1 },
  z: { axis: "z", unit: 1 },
  depth: { axis: "z", unit: -1 },
  below_top: { axis: "z", unit: -1, fromTop: true },
};

export const VARIABLES = new Map(
  Object.entries(IN_METRES).flatMap(([name, variable]): [string, Variable][] => [
    [name, variable],
    [`${name}_km`, { ...variable, unit: 1000 * variable.unit }],
  ]),
);
