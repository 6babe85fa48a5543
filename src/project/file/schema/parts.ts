/** What the schemas are built from. */
import { z } from "zod";

/** A type without its `readonly`s, and with its optional keys spelt out, so that a missing one shows. */
type Outline<Type> = Type extends string | number | boolean | undefined | Float32Array | Uint32Array | Uint8Array
  ? Type
  : Type extends readonly unknown[]
    ? { -readonly [Index in keyof Type]: Outline<Type[Index]> }
    : number extends keyof Type
      ? Float64Array
      : { -readonly [Key in keyof Type]-?: [Outline<Type[Key]>] };

type Mismatch<Held, Stored> = [Outline<Held>] extends [Outline<Stored>]
  ? [Outline<Stored>] extends [Outline<Held>]
    ? unknown
    : { "the schema has what the type lacks": Held }
  : { "the type has what the schema lacks": Held };

/**
 * Ties a schema to the type that it stores. It compiles only while the two have the same keys and cases at every depth,
 * so nothing can be added to the one and silently left out of the other. See ../versions.ts before changing either.
 */
export function storing<Held>(): <Schema extends z.ZodType>(
  schema: Schema & Mismatch<Held, z.output<Schema>>,
) => z.ZodType<Held> {
  return (schema) => schema as z.ZodType as z.ZodType<Held>;
}

/** NaN and the infinities too: what the page can hold must open again, and the methods check their own input. */
export const number = z.custom<number>((value) => typeof value === "number", "expected a number");
export const positive = z.number().positive();
export const count = z.int().nonnegative();
export const text = z.string();
export const flag = z.boolean();
export const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array, "expected an array of f64");
export const singles = z.custom<Float32Array>((value) => value instanceof Float32Array, "expected an array of f32");
export const indices = z.custom<Uint32Array>((value) => value instanceof Uint32Array, "expected an array of u32");
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, "expected an array of bytes");
export const pair = z.tuple([number, number]);
export const triple = z.tuple([number, number, number]);
export const region = z.object({ west: number, east: number, south: number, north: number });
export const magneticVector = z.object({ intensity: number, inclination: number, declination: number });
export const frame = z.enum(["geographic", "local"]);
export const tideSystem = z.enum(["tide_free", "zero_tide", "mean_tide"]);

/** Whether those of the lists that are there all have this length. */
export function haveLength(length: number, ...lists: (ArrayLike<unknown> | undefined)[]): boolean {
  return lists.every((list) => list === undefined || list.length === length);
}
