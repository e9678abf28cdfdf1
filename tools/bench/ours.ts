import { join } from "node:path"
import { type CreateLoaderOptions, createLoader } from "pgbarge"
import { root } from "../workspace.ts"
import type { Row } from "./workloads.ts"

export const command = join(root, "packages/pgbarge/dist/bin.js")

/** With default options, but for those given. */
export const loadObjects = async (
  url: string,
  rows: Iterable<Row>,
  options: Partial<CreateLoaderOptions<Row>> = {},
): Promise<void> => {
  await using loader = await createLoader<Row>({ database: url, table: "target", ...options })
  await loader.insert(rows)
}
