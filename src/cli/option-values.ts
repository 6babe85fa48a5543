/** Parsers for the values of options. Commander adds the option's name to their messages. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { type MagneticVector, toComponents, type Vector } from "../data/magnetism.ts";
import { parseDecimal } from "../formats/text/decimal.ts";
import { InputError } from "../numerics/errors.ts";

export function finiteNumber(text: string): number {
  const value = parseDecimal(text.trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("Give a number, with a decimal point.");
  return value;
}

export function positiveNumber(text: string): number {
  const value = finiteNumber(text);
  if (value <= 0) throw new InvalidArgumentError("Give a number above 0.");
  return value;
}

export function magneticVector(text: string): MagneticVector {
  const numbers = text.split(/[/,]/).map((word) => parseDecimal(word.trim()));
  const [intensity, inclination, declination] = numbers;
  if (numbers.length === 3 && intensity >= 0 && Math.abs(inclination) <= 90 && Math.abs(declination) <= 360) {
    return { intensity, inclination, declination };
  }
  throw new InvalidArgumentError("Give intensity/inclination/declination, with the inclination within ±90°.");
}

export const remanenceValue = (text: string): Vector => toComponents(magneticVector(text));

/** For an option that may be given several times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function wholeNumber(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
  };
}

function choose(text: string, choices: readonly string[]): string {
  const choice = text.trim().normalize("NFKC").toLowerCase().replaceAll("-", "_");
  if (choices.includes(choice)) return choice;
  throw new InvalidArgumentError(`Choose from: ${choices.join(", ")}.`);
}

/** An option that takes one of `choices`, in any letter case. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => choose(text, choices));
}

/** Names from a table, separated by commas or given by repeating the option. */
export function namesFrom(table: readonly { name: string }[]): (text: string, earlier?: string[]) => string[] {
  const choices = table.map(({ name }) => name);
  return (text, earlier = []) => [...new Set([...earlier, ...text.split(",").map((name) => choose(name, choices))])];
}

/** Commander would keep the last value, and so drop a file without a word. */
export function refuseRepeats(command: Command, names: readonly string[]): void {
  const given = new Set<string>();
  for (const name of names) {
    command.on(`option:${name}`, () => {
      if (given.has(name)) throw new InputError(`--${name} is given twice, but takes one file.`);
      given.add(name);
    });
  }
}
