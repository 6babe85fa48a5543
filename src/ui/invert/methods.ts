import type { MethodName } from "../../project/invert/inversion.ts";
import type { CreateMethodPage } from "./method-page.ts";

/** A method is offered once it is here and in `INVERSION_METHODS`. */
export const METHOD_PAGES: Readonly<Partial<Record<MethodName, CreateMethodPage>>> = {};
