/** Work on the project as a whole. */
import type { Session } from "./session.ts";

async function imageBlob({ holdings }: Session, id: string): Promise<Blob> {
  const { bytes, mediaType } = holdings.data(id, "image");
  return new Blob([bytes.slice()], { type: mediaType });
}

export const PROJECT_JOBS = { imageBlob };
