import { isoTime } from '../../web/index.js';
import type { Upload } from '../upload.entity.js';

export interface FileDto {
  id: number;
  name: string;
  sha256: string;
  bytes: number;
  /** Where it was fetched from, if the control file gave it as a URL. */
  url: string | null;
  /** The revision that brought it. */
  addedIn: number;
  /** The revision that replaced or removed it. */
  replacedIn: number | null;
  createdAt: string;
}

export function fileDto({ id, name, sha256, bytes, url, addedIn, replacedIn, createdAt }: Upload): FileDto {
  return { id, name, sha256, bytes, url, addedIn, replacedIn, createdAt: isoTime(createdAt) };
}
