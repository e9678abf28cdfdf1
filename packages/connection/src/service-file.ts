import fs from "node:fs"
import { badSetting, type Keywords, unreadable } from "./connection-string.ts"

// libpq has one of these built in, by who packaged it.
const systemFolders = ["/etc/postgresql-common", "/etc/sysconfig/pgsql", "/usr/local/pgsql/etc"]

const findIn = (path: string, name: string): Keywords | undefined => {
  let text: string
  try {
    text = fs.readFileSync(path, "utf8")
  } catch (cause) {
    throw unreadable("service file", path, cause)
  }
  let found: Keywords | undefined
  for (const [at, line] of text
    .split("\n")
    .map((line) => line.trim())
    .entries()) {
    if (line.startsWith("[")) {
      if (found) break
      if (line.startsWith(`[${name}]`)) found = {}
    } else if (found && line !== "" && !line.startsWith("#")) {
      const [, keyword, value] = /^(\w+)=(.*)$/.exec(line) ?? []
      if (!keyword || keyword === "service") {
        const rule = "Write keyword=value, with no space around the sign; a service can't name another, or LDAP"
        throw badSetting(`Line ${at + 1} of the service file ${path} can't be used. ${rule}.`)
      }
      found[keyword] ??= value
    }
  }
  return found
}

/** The keywords of a service: from the user's file, else the system's. */
export const readService = (name: string, env: NodeJS.Dict<string>, home: string): Keywords => {
  const usualFile = process.platform === "win32" ? `${env.APPDATA}/postgresql` : home
  const own = env.PGSERVICEFILE || `${usualFile}/.pg_service.conf`
  const system = (env.PGSYSCONFDIR ? [env.PGSYSCONFDIR] : systemFolders).map((folder) => `${folder}/pg_service.conf`)
  for (const path of [own, ...system]) {
    const found = path === env.PGSERVICEFILE || fs.existsSync(path) ? findIn(path, name) : undefined
    if (found) return found
  }
  throw badSetting(
    `The database service "${name}" (service, PGSERVICE) is in neither ${own} nor the system's pg_service.conf. ` +
      "Check the name, or name its file in PGSERVICEFILE.",
  )
}
