/** The members of an archive that may hold data. */
import { InputError } from "../../numerics/errors.ts";
import { parsing } from "../binary.ts";
import type { ArchiveFormat, Member } from "./archive.ts";
import { tar } from "./tar.ts";
import { zip } from "./zip.ts";

export const ARCHIVE_FORMATS: readonly ArchiveFormat[] = [zip, tar];

const MAX_MEMBERS = 10_000;
/** What macOS adds beside each file. */
const METADATA = /(^|\/)(__MACOSX\/|\._|\.DS_Store$)/;
/** Prose and programs, which may quote a header or a few rows of the data. */
const NOT_DATA = /(^|\/)(read_?me|licen[cs]e)[^/]*$|\.(pdf|docx?|md|f|f90|for|c|py|m)$/i;

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, "");

/** In order of their paths, so that a header comes before the companion that extends its name. */
export function listMembers(format: ArchiveFormat, bytes: Uint8Array, name: string): Promise<Member[]> {
  return parsing({ name }, format.description, () => {
    const members: Member[] = [];
    for (const member of format.members(bytes, name)) {
      if (!METADATA.test(member.path)) members.push(member);
      if (members.length > MAX_MEMBERS) {
        throw new InputError(`${name}: it has more than the limit of ${MAX_MEMBERS} files. Unpack those you need.`);
      }
    }
    const key = ({ path }: Member): string => path.replace(/\.gz$/, "");
    return members.sort((a, b) => (key(a) < key(b) ? -1 : 1));
  });
}

/** @param wanted - a member's path or its last part; all that may hold data where none has that name */
export function selectMembers(members: readonly Member[], wanted?: string): Member[] {
  const exact = members.filter(({ path }) => path === wanted);
  const named = exact.length > 0 ? exact : members.filter(({ path }) => baseName(path) === wanted);
  return named.length > 0 ? named : members.filter(({ path }) => !NOT_DATA.test(path));
}

/** The member called `name` in the folder of `member`. */
export function memberBeside(members: readonly Member[], member: Member, name: string): Member | undefined {
  const path = member.path.replace(/[^/]*$/, () => name);
  return members.find((other) => other.path === path);
}
