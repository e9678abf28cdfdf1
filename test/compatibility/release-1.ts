import { join } from "node:path"
import { root } from "../../tools/workspace.ts"

export const commit = "0c23b6e686144954b4897eb1916a1a92a2ca30a0"

/** A path in the first release's built checkout. */
export const inRelease1 = (path = "") => join(root, ".local/release-1", path)
