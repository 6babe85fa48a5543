import { InputError } from "../../numerics/errors.ts";
import { h } from "../widgets/dom.ts";
import type { Figure } from "./figure.ts";

/** The signature and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: Iterable<number>): Uint8Array<ArrayBuffer> {
  const body = Uint8Array.from([...new TextEncoder().encode(type), ...data]);
  return Uint8Array.from([...bigEndian(body.length - 4), ...body, ...bigEndian(crc32(body))]);
}

/** The figure as a PNG that states its resolution and carries the metadata as UTF-8 text. */
export async function toPng({ file, aspect, metadata }: Figure, columns: number, dpi: number): Promise<Blob> {
  const picture = h("img", { src: URL.createObjectURL(file) });
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  const canvas = new OffscreenCanvas(columns, Math.round(columns * aspect));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new InputError("This browser cannot make so large a picture. Lower the width or the resolution.");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  const plain = await canvas.convertToBlob();
  const perMetre = bigEndian(Math.round(dpi / 0.0254));
  const texts = Object.entries(metadata).map(([keyword, text]) =>
    // The four empty fields: not compressed, no method, no language, no translated keyword.
    chunk("iTXt", new TextEncoder().encode(`${keyword}\0\0\0\0\0${text}`)),
  );
  const resolution = chunk("pHYs", [...perMetre, ...perMetre, 1]);
  return new Blob([plain.slice(0, HEADER_BYTES), resolution, ...texts, plain.slice(HEADER_BYTES)], {
    type: "image/png",
  });
}
