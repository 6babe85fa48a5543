/** A project in an address's fragment, which browsers send to no server: the file's bytes in base64url. */
import { joinBytes } from "../../formats/text/byte-chunks.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { LINK_START, type ProjectDocument } from "./document.ts";
import { pack } from "./pack.ts";
import { unpack } from "./unpack.ts";
import { byteSize } from "./walk.ts";

/** Characters. Safari takes addresses of about 80,000, and other browsers more. */
const LONGEST_LINK = 64_000;
/** Deflate packs at most a thousandfold. */
const MOST_LINKED_BYTES = 1000 * LONGEST_LINK;

function tooLarge({ settings, models, data }: ProjectDocument): InputError {
  const parts = [
    { name: "the study", size: byteSize(settings) },
    ...[...models, ...data].map(({ content }) => ({ name: content?.name, size: byteSize(content) })),
  ];
  const { name, size } = parts.reduce((largest, part) => (part.size > largest.size ? part : largest));
  const amount = size < 1e6 ? `${Math.round(size / 1e3)} kB` : `${(size / 1e6).toFixed(1)} MB`;
  return new InputError(
    `This project is too large for a link, which holds ${(0.75 * LONGEST_LINK) / 1e3} kB once packed. Its largest part is ${name}, with ${amount}. Save it and send the file instead.`,
  );
}

/** The fragment, with its "#". */
export async function toFragment(stored: ProjectDocument, task: Task = {}): Promise<string> {
  const bytes = byteSize(stored) <= MOST_LINKED_BYTES && joinBytes(await pack(stored, 0, task));
  if (!bytes || bytes.length > 0.75 * LONGEST_LINK) throw tooLarge(stored);
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_START + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param link - an address, or its fragment alone */
export async function fromLink(link: string, task: Task = {}): Promise<ProjectDocument> {
  // Mail programs break long lines, and sentences end in a full stop.
  const text = link.slice(link.indexOf(LINK_START) + LINK_START.length).replace(/%(0A|0D|20)|\s|[.,)>]+$/gi, "");
  const base64 = text.replaceAll("-", "+").replaceAll("_", "/");
  const isBase64 = /^[\w-]*$/.test(text) && text.length % 4 !== 1;
  const bytes = Uint8Array.from(isBase64 ? atob(base64) : "", (character) => character.charCodeAt(0));
  // A zip that is whole ends in a record of 22 bytes.
  if (String.fromCharCode(...bytes.subarray(-22, -18)) !== "PK\x05\x06") {
    throw new InputError(
      "The link is cut off or damaged; some programs shorten long ones. Ask for the project's file.",
    );
  }
  return unpack("The link", bytes, task, MOST_LINKED_BYTES);
}
