// Modules made by scripts/build/plugins.ts.

/** The WebAssembly build of kernels/, in base 64. */
declare module "virtual:kernels/*" {
  const base64: string;
  export default base64;
}

/** A shader with its imports linked in. */
declare module "*.wgsl" {
  const source: string;
  export default source;
}

/** A module and its imports, as one script. */
declare module "*?script" {
  const source: string;
  export default source;
}
