/** A property typed as a formula of position. It is parsed into array operations; no text is ever run as code. */
import type { Points } from "../../data/stations.ts";
import { InputError } from "../../numerics/errors.ts";
import {
  type Axis,
  CONSTANTS,
  FUNCTIONS,
  IF,
  NEGATE,
  NOT,
  OPERATORS,
  type Operation,
  RANK,
  SPELLINGS,
  VARIABLES,
} from "./formula-terms.ts";

export interface Formula {
  /** The coordinates on which it depends. */
  readonly axes: ReadonlySet<Axis>;
  /** It holds a comparison, or something else that can jump. */
  readonly jumps: boolean;
  /** @param top - the height of the body's top, m */
  evaluate(points: Points, top: number): Float64Array;
}

export const FORMULA_HELP =
  "x, y and z are easting, northing and height in metres. depth is −z, and below_top is the depth below the body's " +
  "top. Add _km for kilometres, as in 300 - 40*depth_km. Operators: + - * / ^, < <= > >= == !=, and, or, not, and " +
  `condition ? a : b. Constants: pi, e. Functions, with angles in radians: ${[...FUNCTIONS.keys()].join(", ")}.`;

const MAX_LENGTH = 1000;
const MAX_NESTING = 40;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+−]?\d+)?|[a-z_]\w*|\*\*|&&|\|\||[<>=!]=|\S/giu;

type Term = (points: Points, top: number) => Float64Array;

interface Token {
  readonly text: string;
  readonly column: number;
}

class Parser {
  readonly axes = new Set<Axis>();
  jumps = false;
  readonly #tokens: Token[];
  #at = 0;
  #nesting = 0;

  constructor(text: string) {
    this.#tokens = [...text.matchAll(TOKEN)].map(({ 0: word, index }) => ({
      text: SPELLINGS.get(word) ?? word.toLowerCase().replace("−", "-"),
      column: index + 1,
    }));
    this.#tokens.push({ text: "", column: text.trimEnd().length + 1 });
  }

  whole(): Term {
    const term = this.#choice();
    this.#expect("");
    return term;
  }

  get #next(): Token {
    return this.#tokens[this.#at];
  }

  #fail(cause: string, { column } = this.#next): never {
    throw new InputError(`Formula, column ${column}: ${cause}`);
  }

  #take(text: string): boolean {
    const matches = this.#next.text === text;
    if (matches) this.#at++;
    return matches;
  }

  #expect(wanted: string): void {
    if (this.#take(wanted)) return;
    const { text } = this.#next;
    if (text === "") this.#fail(`"${wanted}" is missing.`);
    if (/^[\w(]|^\.\d/.test(text)) this.#fail(`an operator is missing before "${text}". Write a product with *.`);
    const hints: Record<string, string> = {
      ",": " Write decimals with a point.",
      "=": " Give only the right-hand side, and compare with ==.",
      "²": " Write a power with ^.",
      "%": " Write a remainder as mod(a, b).",
    };
    this.#fail(`"${text}" is not expected here.${hints[text] ?? ""}`);
  }

  #apply(operation: Operation, ...terms: Term[]): Term {
    this.jumps ||= operation.jumps === true;
    return (points, top) => {
      const values = terms.map((term) => term(points, top));
      operation.apply(values);
      return values[0];
    };
  }

  #choice(): Term {
    const condition = this.#chain(RANK.or);
    if (!this.#take("?")) return condition;
    const yes = this.#choice();
    this.#expect(":");
    return this.#apply(IF, condition, yes, this.#choice());
  }

  /** Operands joined by operators of at least this rank. */
  #chain(lowest: number): Term {
    if (this.#nesting++ > MAX_NESTING) this.#fail(`it is nested more than ${MAX_NESTING} deep. Simplify it.`);
    let term = this.#operand();
    for (let previous = 0; ; ) {
      const [rank, operation] = OPERATORS.get(this.#next.text) ?? [0];
      if (!operation || rank < lowest) break;
      if (rank === RANK.comparison && previous === rank)
        this.#fail('join two comparisons with "and": a < x and x < b.');
      this.#at++;
      term = this.#apply(operation, term, this.#chain(rank === RANK.power ? rank : rank + 1));
      previous = rank;
    }
    this.#nesting--;
    return term;
  }

  #operand(): Term {
    if (this.#take("-")) return this.#apply(NEGATE, this.#chain(RANK.power));
    if (this.#take("+")) return this.#chain(RANK.power);
    if (this.#take("not")) return this.#apply(NOT, this.#chain(RANK.comparison));
    if (this.#take("(")) {
      const term = this.#choice();
      this.#expect(")");
      return term;
    }
    const token = this.#tokens[this.#at++];
    const { text } = token;
    const constant = /^\.?\d/.test(text) ? Number(text) : CONSTANTS.get(text);
    if (constant === Infinity) this.#fail(`${text} is too large a number.`, token);
    if (constant !== undefined) return (points) => new Float64Array(points.x.length).fill(constant);
    const variable = VARIABLES.get(text);
    if (variable) {
      const { axis, unit, fromTop } = variable;
      this.axes.add(axis);
      return (points, top) => {
        const values = new Float64Array(points[axis]);
        const zero = fromTop ? top : 0;
        for (let i = 0; i < values.length; i++) values[i] = (values[i] - zero) / unit;
        return values;
      };
    }
    const operation = FUNCTIONS.get(text);
    if (operation) return this.#call(operation, token);
    if (!/^[a-z_]/.test(text))
      this.#fail(`a number or a name is missing ${text ? `before "${text}"` : "at the end"}.`, token);
    const [what, known] = this.#next.text === "(" ? ["function", FUNCTIONS] : ["name", VARIABLES];
    this.#fail(`unknown ${what} "${text}". Choose from: ${[...known.keys()].join(", ")}.`, token);
  }

  #call(operation: Operation, name: Token): Term {
    if (!this.#take("(")) this.#fail(`${name.text} needs brackets, as in ${name.text}(…).`);
    const terms = [this.#choice()];
    while (this.#take(",")) terms.push(this.#choice());
    this.#expect(")");
    const [fewest, most] = operation.arity;
    if (terms.length < fewest || terms.length > most) {
      const wanted = `${most > fewest ? "at least " : ""}${fewest} argument${fewest > 1 ? "s" : ""}`;
      this.#fail(`${name.text} takes ${wanted}, not ${terms.length}.`, name);
    }
    return this.#apply(operation, ...terms);
  }
}

/** Throws an `InputError` that gives the column and the cause. */
export function parseFormula(text: string): Formula {
  if (text.trim() === "")
    throw new InputError("The formula is empty. Type a number, or one such as 300 - 40*depth_km.");
  if (text.length > MAX_LENGTH) {
    throw new InputError(`The formula has ${text.length} characters, and the limit is ${MAX_LENGTH}. Shorten it.`);
  }
  const parser = new Parser(text);
  const evaluate = parser.whole();
  return { axes: parser.axes, jumps: parser.jumps, evaluate };
}
