import { zipSync } from "fflate"

/** Level 0 stores the files as they are. */
export const zipOf = (files, level: 0 | 6 = 6) => {
  const entries = Object.entries<string | Uint8Array>(files).map(([path, content]) => [path, Buffer.from(content)])
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }))
}
