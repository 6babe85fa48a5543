import type { MethodName } from "../../invert/inversion.ts";
import type { Prepare } from "./prepared.ts";

/** Each imports its code. */
export const PREPARERS: Readonly<Partial<Record<MethodName, () => Promise<Prepare>>>> = {
  interface: async () => (await import("./interface/prepare.ts")).prepareInterface,
};
