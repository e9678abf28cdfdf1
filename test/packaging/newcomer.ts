import { execFile } from "node:child_process"
import { mkdtempSync, writeFileSync } from "node:fs"
import { delimiter, join } from "node:path"
import { expect, inject } from "vitest"
import { root, tarballOf, withDependencies } from "../../tools/workspace.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForTest } from "../support/database.ts"

const ours =
  /^(npm_(package|lifecycle|command|execpath|node_execpath|config_(local_prefix|user_agent))|VITEST|NODE_(ENV|PATH)$)/

/** An empty folder, on a machine with Node 20 and nothing of this checkout on its PATH. */
export const newcomer = () => {
  const folder = mkdtempSync(join(inject("scratch"), "user-"))
  const path = [
    inject("node20Folder"),
    ...process.env.PATH!.split(delimiter).filter((entry) => !entry.startsWith(root)),
  ]
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name)))

  const run = (command: string, args: string[], env: Record<string, string> = {}) =>
    new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
      const options = { cwd: folder, env: { ...inherited, PATH: path.join(delimiter), ...env }, timeout: 500_000 }
      execFile(command, args, options, (error, stdout, stderr) =>
        error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve({ stdout, stderr }),
      )
    })
  const install = (...specs: string[]) => {
    writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }))
    return run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...specs])
  }
  return { folder, run, install }
}

export type Newcomer = ReturnType<typeof newcomer>

/** The tarballs that a registry would give for these packages. */
export const tarballsFor = (...names: string[]) => withDependencies(...names).map(tarballOf)

/** Gives `load` an empty `people` table and a bucket, and checks that Ada and Émile end up there. */
export const expectPeopleLoaded = async (load: (env: Record<string, string>) => Promise<unknown>) => {
  const db = await databaseForTest()
  const bucket = await createBucket()
  await db.query("CREATE TABLE people (id int PRIMARY KEY, name text)")
  await load({ ...bucket.env, BUCKET: bucket.name, DATABASE_URL: db.url })
  expect(await db.query("SELECT * FROM people ORDER BY id")).toEqual([
    { id: 1, name: "Ada" },
    { id: 2, name: "Émile" },
  ])
}

export const expectCommandLoadsCsv = (user: Newcomer, driver: string) =>
  expectPeopleLoaded(async (env) => {
    writeFileSync(join(user.folder, "people.csv"), "id,name\n1,Ada\n2,Émile\n")
    const args = `load people.csv --table people --storage s3://${env.BUCKET} --driver ${driver} --json`.split(" ")
    const { stdout, stderr } = await user.run("node_modules/.bin/pgbarge", args, env)
    expect(JSON.parse(stdout)).toMatchObject({ status: "COMPLETED", loaded: 2 })
    expect(stderr).not.toContain("Warning")
  })
