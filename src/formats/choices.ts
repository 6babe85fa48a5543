/** What a file may leave open, and the user's answers. */
import { InputError } from "../numerics/errors.ts";

/** Every value is text, so that an answer to any `Question` is stored as `{ [option]: value }`. */
export interface ReadChoices {
  /** A name for each column of a table, in place of its header: "name,lat,lon,height". "_" is no coordinate. */
  readonly columns?: string;
  /** "point" or "comma". */
  readonly decimal?: string;
  /** The kind that a table holds: "geodetic", or "geocentric" to have them converted on WGS84. */
  readonly latitudes?: string;
  /** The code page of text that is not Unicode: "windows-1250". */
  readonly encoding?: string;
  /** The variable, band or column that holds a grid's values. */
  readonly variable?: string;
  /** The file to take from an archive. */
  readonly member?: string;
  /** The name of a voxel model's mesh, where several fit. */
  readonly mesh?: string;
  /** Of a voxel model: "g/cm3", "kg/m3" or "si". */
  readonly valuesUnit?: string;
  /** Of a shape model's lengths: "m" or "km". */
  readonly unit?: string;
}

export interface Choice {
  readonly value: string;
  readonly label: string;
}

export interface Question {
  readonly option: keyof ReadChoices;
  /** On the command line. */
  readonly flag: string;
  readonly prompt: string;
  readonly choices: readonly Choice[];
}

/** A file that no reader takes. In an archive it is passed over. */
export class Unread extends InputError {}

const LISTED_CHOICES = 12;

/** A file that can be read in several ways. Read it again with the answers in `ReadOptions.table`. */
export class AmbiguousInput extends InputError {
  readonly questions: readonly Question[];
  /** The first rows, cell by cell. Empty unless the file is a table. */
  readonly preview: readonly (readonly string[])[];

  /** @param cause - the place and what is unclear there, as a sentence; the page shows it as it is */
  constructor(cause: string, question: Omit<Question, "flag">, preview: readonly (readonly string[])[] = []) {
    super(cause);
    this.questions = [{ ...question, flag: `--${question.option}` }];
    this.preview = preview;
  }

  /** The way out on the command line. */
  get advice(): string {
    const advise = ({ flag, choices }: Question): string => {
      const values = choices
        .slice(0, LISTED_CHOICES)
        .map(({ value }) => (/[^\w,./-]/.test(value) ? `"${value}"` : value));
      const rest = choices.length > values.length ? `, or one of ${choices.length - values.length} more` : "";
      return `Give ${flag} ${values.join(" or ")}${rest}.`;
    };
    return this.questions.map(advise).join(" ");
  }
}

/**
 * The one of a file's grids that is meant: the only one, or that named in any letter case.
 *
 * @param name - of the file
 */
export function chooseVariable<Variable extends Choice>(
  name: string,
  variables: readonly Variable[],
  wanted?: string,
  preview?: string[][],
): Variable {
  const named =
    variables.find(({ value }) => value === wanted) ??
    variables.find(({ value }) => value.toLowerCase() === wanted?.toLowerCase());
  // One answer serves all the files of a command, so a file with a single grid need not know the name.
  if (named || variables.length === 1) return named ?? variables[0];
  const cause = wanted === undefined ? `holds ${variables.length} grids` : `has no grid named "${wanted}"`;
  const choices = variables.map(({ value, label }) => ({ value, label }));
  throw new AmbiguousInput(`${name} ${cause}.`, { option: "variable", prompt: "Which is meant?", choices }, preview);
}
