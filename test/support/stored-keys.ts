/** Looks into a zod schema. */

const caseName = (option) =>
  option.shape?.kind && (option.shape.kind.def.values ?? option.shape.kind.unwrap().def.values)[0];

/** A line for each value that the schema takes: its path, with "?" where it is optional, and its type or choices. */
export function schemaLines({ def }, path = "") {
  if (def.type === "object")
    return Object.entries(def.shape).flatMap(([key, child]) => schemaLines(child, `${path}.${key}`));
  if (def.type === "optional") return schemaLines(def.innerType, `${path}?`);
  if (def.type === "array") return schemaLines(def.element, `${path}[]`);
  if (def.type === "pipe") return schemaLines(def.in, path);
  if (def.type === "tuple") return [`${path.slice(1)}: ${def.items.length} numbers`];
  if (def.type === "union") {
    return def.options.flatMap((option) =>
      schemaLines(option, def.discriminator ? `${path}(${caseName(option)})` : path),
    );
  }
  const samples = {
    number: 0,
    f64: new Float64Array(),
    f32: new Float32Array(),
    u32: new Uint32Array(),
    bytes: new Uint8Array(),
  };
  const custom = def.fn && Object.keys(samples).filter((name) => def.fn(samples[name]));
  return [`${path.slice(1)}: ${(custom ?? def.values ?? Object.keys(def.entries ?? { [def.type]: 0 })).join(" | ")}`];
}

/** The keys of the schema that none of the values uses. A part that serves in several places need be used only in one. */
export function unusedKeys(root, values) {
  const found = new Map();
  const visit = ({ def }, present, path) => {
    if (def.type === "optional") visit(def.innerType, present, path);
    if (def.type === "array") visit(def.element, present.flat(), path);
    for (const option of def.options ?? [])
      visit(
        option,
        present.filter((value) => option.safeParse(value).success),
        `${path}(${caseName(option) ?? ""})`,
      );
    if (def.type !== "object") return;
    const keys = found.get(def) ?? found.set(def, new Map()).get(def);
    for (const [key, child] of Object.entries(def.shape)) {
      const used = present.map((value) => value[key]).filter((value) => value !== undefined);
      keys.set(key, used.length > 0 || keys.get(key) === true || `${path}.${key}`);
      visit(child, used, `${path}.${key}`);
    }
  };
  visit(root, values, "");
  return [...found.values()].flatMap((keys) => [...keys.values()].filter((state) => state !== true));
}
