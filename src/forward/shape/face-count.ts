import { InputError } from "../../numerics/errors.ts";

export const DEFAULT_FACES = 5120;
export const MOST_FACES = 2_000_000;

export function checkFaceCount(faces: number): void {
  if (!(faces >= 20 && faces <= MOST_FACES))
    throw new InputError(`A surface takes 20 to ${MOST_FACES} faces, not ${faces}.`);
}
