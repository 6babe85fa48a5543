export const IS_NODE = typeof globalThis.process?.getBuiltinModule === "function";
