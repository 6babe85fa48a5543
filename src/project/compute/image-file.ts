import { InputError } from "../../numerics/errors.ts";
import type { Source } from "../source.ts";

/** A picture, kept as it came: browsers decode these formats, and nothing is computed from them. */
export interface ImageFile {
  kind: "image";
  name: string;
  format: string;
  warnings: string[];
  mediaType: "image/png" | "image/jpeg" | "image/webp";
  bytes: Uint8Array;
  /** In pixels. */
  width: number;
  height: number;
}

/** Each signature is matched with the first bytes, in hexadecimal. */
const IMAGE_FORMATS = [
  { format: "PNG", mediaType: "image/png", signature: /^89504e470d0a1a0a/ },
  { format: "JPEG", mediaType: "image/jpeg", signature: /^ffd8ff/ },
  { format: "WebP", mediaType: "image/webp", signature: /^52494646.{8}57454250/ },
] as const;

/** Resolves to `undefined` for anything but a picture from the user's disk. */
export async function readImage(source: Source): Promise<ImageFile | undefined> {
  if (typeof source === "string") return undefined;
  const head = new Uint8Array(await source.slice(0, 12).arrayBuffer());
  const digits = Array.from(head, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const match = IMAGE_FORMATS.find(({ signature }) => signature.test(digits));
  if (!match) return undefined;
  const { format, mediaType } = match;
  const bitmap = await createImageBitmap(source).catch(() => {
    throw new InputError(`${source.name}: this ${format} image is damaged, or too large to show. Export it again.`);
  });
  const { width, height } = bitmap;
  bitmap.close();
  const bytes = new Uint8Array(await source.arrayBuffer());
  return { kind: "image", name: source.name, format, warnings: [], mediaType, bytes, width, height };
}
