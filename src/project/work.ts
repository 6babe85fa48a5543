/** Where one piece of work ends and the next begins. Autosave keeps each under its own id. */
import { sameInput } from "./evaluation/same-input.ts";
import { forNewStudy, type Inversion, settingsOfStudy } from "./invert/inversion.ts";
import type { Edit, Project } from "./project.ts";

const PARTS = ["study", "body"] as const;

export function newWorkId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** Studies and bodies as the examples made them, with the settings of inversion that came along. */
const examples = new WeakMap<object, Partial<Inversion>>();

/** Such a one is not worth keeping. */
function isUntouched(part: object, { study, inversion }: Project): boolean {
  return examples.has(part) && (part !== study || sameInput(examples.get(part), settingsOfStudy(inversion)));
}

function replacedPart(before: Project, after: Project): (typeof PARTS)[number] | undefined {
  return PARTS.find((part) => after[part] !== before[part]);
}

function withoutStaleInversion(before: Project, after: Project): Project {
  const isReplaced = before.study && after.study !== before.study;
  return isReplaced && after.inversion
    ? { ...after, inversion: forNewStudy(before.inversion, after.inversion) }
    : after;
}

/** For an edit that replaces or closes the study or the body. The user's own stays among the earlier work, with its name. */
export function keepingWork(replace: Edit): Edit {
  return (project) => {
    const next = withoutStaleInversion(project, replace(project));
    const part = replacedPart(project, next);
    const replaced = part && project[part];
    return replaced && !isUntouched(replaced, project) ? { ...next, name: undefined, work: newWorkId() } : next;
  };
}

/** What the edit makes is kept in its turn only once the user has changed it. */
export function asExample(open: Edit): Edit {
  return keepingWork((project) => {
    const next = open(project);
    const part = replacedPart(project, next);
    const made = part && next[part];
    if (made) examples.set(made, settingsOfStudy(withoutStaleInversion(project, next).inversion));
    return next;
  });
}
