import type { Example } from "../examples.ts";
import type { Edit } from "../project.ts";
import { changeInversion, type MethodName } from "./inversion.ts";

interface InversionExample {
  readonly method: MethodName;
  readonly title: string;
  /** What to watch, and what to try next. */
  readonly hint: string;
  /** Imports the example's code. Its edit sets the method's settings, and the study if that is used. */
  readonly load: () => Promise<NonNullable<Example["prepare"]>>;
}

/** Each starts running as it opens. */
const LISTED: readonly InversionExample[] = [];

export const INVERSION_EXAMPLES: readonly (Example & { readonly method: MethodName })[] = LISTED.map(
  ({ load, ...words }) => ({
    ...words,
    workspace: "invert",
    async prepare(bench, task): Promise<Edit> {
      const edit = await (await load())(bench, task);
      return (project) => {
        const made = edit({ ...project, inversion: undefined });
        const { method } = words;
        // A copy, so that it counts as set even where the same example was open before.
        const settings = { assumedErrors: undefined, [method]: undefined, ...structuredClone(made.inversion) };
        return changeInversion({ ...settings, method })({ ...made, inversion: project.inversion });
      };
    },
  }),
);
