import { join } from "node:path"
import { expect, test } from "vitest"
import { root } from "../../tools/workspace.ts"
import { pages } from "./pages.ts"
import { workplace } from "./workplace.ts"

const misuses = (from, database) => `
import { createLoader } from "${from}"
import * as Pg from "@pgbarge/pg"
interface Event { id: number; createdAt?: Date }
const base = { database: ${database}, table: "events" }
const loader = await createLoader<Event>({ ...base, columns: { createdAt: "created_at" } })
await loader.insert([{ id: 1 }], { cursor: { page: 2 } })
// @ts-expect-error A value of the wrong type.
await loader.insert([{ id: "1" }])
// @ts-expect-error A property that rows lack.
await loader.insert([{ id: 1, created: new Date() }])
// @ts-expect-error A required property is missing.
await loader.insert([{}])
// @ts-expect-error A cursor needs an array.
await loader.insert(new Set<Event>(), { cursor: 1 })
// @ts-expect-error Only the row's properties can be mapped.
await createLoader<Event>({ ...base, columns: { created: "created_at" } })
// With no row type, columns doesn't narrow the rows to its own keys.
await (await createLoader({ ...base, columns: { a: "b" } })).insert([{ a: 1, id: 2 }])
`

test("the examples compile, and misuses of createLoader<Row> don't", { timeout: 180_000 }, async () => {
  const { write, run } = workplace()
  for (const { path, blocks } of pages) {
    for (const [index, { language, code }] of blocks.entries()) {
      if (language === "ts") write(`${path.replace(/\W/g, "-")}-${index + 1}.ts`, code)
    }
  }
  write("misuses.ts", misuses("pgbarge", '"postgres://"'))
  write("misuses-of-core.ts", misuses("@pgbarge/core", "Pg.layer()"))
  const compilerOptions = { noUnusedLocals: false, typeRoots: [join(root, "node_modules/@types")] }
  write("tsconfig.json", JSON.stringify({ extends: join(root, "tsconfig.json"), compilerOptions, include: ["*.ts"] }))
  expect(await run("node", join(root, "node_modules/typescript/bin/tsc"))).toBe("")
})
