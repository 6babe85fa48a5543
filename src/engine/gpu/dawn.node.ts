import { InputError } from "../../numerics/errors.ts";

// In a variable, so that no bundler tries to take the optional package in.
const PACKAGE = "webgpu";

/** WebGPU for Node. It must stay referenced while its devices are in use. */
export async function loadDawn(): Promise<GPU> {
  try {
    const dawn: { create(options: string[]): GPU } = await import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE);
    return dawn.create([]);
  } catch (cause) {
    throw new InputError(
      `The GPU backend needs the optional package "${PACKAGE}", which did not load. Run "npm install ${PACKAGE}" where ` +
        "Plumbline is installed, or use the CPU backend.",
      { cause },
    );
  }
}
