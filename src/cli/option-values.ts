/** Parsers for the values of options. Commander adds the option's name to their messages. */
import { InvalidArgumentError, Option } from "commander";
import { parseDecimal } from "../formats/text/decimal.ts";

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

export function wholeNumber(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
  };
}

function choose(text: string, choices: readonly string[]): string {
  const choice = text.trim().toLowerCase().replaceAll("-", "_");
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
