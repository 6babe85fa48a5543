export interface Member {
  /** Within the archive, with "/" between folders. It names the member in messages, and is never used on disk. */
  readonly path: string;
  /** The member's bytes, plain or as gzip, in pieces. */
  parts(): Uint8Array[];
}

export interface ArchiveFormat {
  readonly description: string;
  recognisesBytes(head: Uint8Array): boolean;
  /** The files, without folders and links. Throws where the archive is damaged. */
  members(bytes: Uint8Array, name: string): Iterable<Member>;
}
