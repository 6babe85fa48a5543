/** Where one piece of work ends and the next begins. Autosave keeps each under its own id. */
import { forNewStudy } from "./invert/inversion.ts";
import type { Edit, Project } from "./project.ts";

const PARTS = ["study", "body"] as const;

export function newWorkId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** As the examples made them, and so not worth keeping. */
const untouched = new WeakSet<object>();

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
    return replaced && !untouched.has(replaced) ? { ...next, name: undefined, work: newWorkId() } : next;
  };
}

/** What the edit makes is kept in its turn only once the user has changed it. */
export function asExample(open: Edit): Edit {
  return keepingWork((project) => {
    const next = open(project);
    const part = replacedPart(project, next);
    const made = part && next[part];
    if (made) untouched.add(made);
    return next;
  });
}
