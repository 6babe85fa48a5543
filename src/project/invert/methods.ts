import type { Project } from "../project.ts";
import { INTERFACE_METHOD } from "./interface/method.ts";
import { type MethodName, USUAL_INVERSION } from "./inversion.ts";
import type { InversionMethod } from "./method.ts";

/** In the order of the page's list. */
export const INVERSION_METHODS: Readonly<Partial<Record<MethodName, InversionMethod>>> = {
  interface: INTERFACE_METHOD,
};

export function chosenMethod({ inversion = USUAL_INVERSION }: Project): MethodName {
  return inversion.method;
}
