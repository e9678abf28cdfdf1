import { setTimeout as sleep } from "node:timers/promises"

// Each fault resolves once it is over, to whether it hit anything. `sprung` waits for a trap while the load lasts.

const commit = "COMMIT\0"
const importedMark = "files_imported + 1"

const stall = async (proxy, random) => {
  const release = proxy.stall()
  await sleep(random.between(200, 900))
  return release()
}

const refuse = async (proxy, random) => {
  const hit = proxy.cut()
  await proxy.refuse(random.between(100, 600))
  return hit
}

const crash = async ({ postgres }) => {
  await postgres.crash()
  await postgres.restart()
  return true
}

const dropReply =
  (side: "sql" | "s3", bytes: string, options = {}) =>
  (target) =>
    target.sprung((signal) => target[side].dropRepliesAfter(bytes, { ...options, signal }))

const dropRequest =
  (side: "sql" | "s3", bytes: string, options = {}) =>
  (target) =>
    target.sprung((signal) => target[side].cutBefore(bytes, { ...options, signal }))

const onEveryRoute = {
  "PostgreSQL: connections cut": async ({ sql }) => sql.cut(),
  "PostgreSQL: connections refused for a while": ({ sql, random }) => refuse(sql, random),
  "PostgreSQL: traffic stalled": ({ sql, random }) => stall(sql, random),
  "PostgreSQL: COMMIT lost on its way": dropRequest("sql", commit),
  "PostgreSQL: COMMIT's reply dropped, connection cut": dropReply("sql", commit, { cut: true }),
  "PostgreSQL: a reply dropped, connection left open": (target) =>
    dropReply("sql", [commit, importedMark][target.random.below(2)])(target),
  "PostgreSQL: a checkpoint's reply dropped": dropReply("sql", "clock_timestamp()", { cut: true }),
  "PostgreSQL: immediate stop": crash,
  "PostgreSQL: immediate stop before COMMIT's reply": async (target) =>
    (await dropReply("sql", commit)(target)) && crash(target),
  "loader: kill -9": ({ child }) => child.kill(),
  "loader: kill -9 before COMMIT's reply": async (target) =>
    (await dropReply("sql", commit)(target)) && target.child.kill(),
  // As when its machine dies: the server keeps the transaction, and its locks. The next process has a new proxy.
  "loader: kill -9 unseen by the server": async (target) => {
    if (!(await dropReply("sql", importedMark)(target))) return false
    target.sql.stall()
    return target.child.kill()
  },
}

const whenStaged = {
  "S3: connections refused for a while": ({ s3, random }) => refuse(s3, random),
  "S3: traffic stalled": ({ s3, random }) => stall(s3, random),
  "S3: upload cut": dropRequest("s3", "PUT /"),
  "S3: upload's reply dropped": dropReply("s3", "PUT /", { cut: true }),
  "S3: delete's reply dropped": dropReply("s3", "DELETE /", { cut: true }),
}

const whenServerReads = {
  "S3: the server's download cut short": (target) =>
    dropReply("s3", "GET /", { cut: true, pass: target.random.between(0, 4000) })(target),
}

// Only the transaction that publishes an atomic load makes this savepoint: once for each file, or more.
const publishing = "SAVEPOINT pgbarge_part"
const midway = (target) => dropReply("sql", publishing, { skip: target.random.below(30) })(target)
const atItsCommit = dropReply("sql", commit, { after: publishing })

/** None of these lets the load be published. */
export const whilePublishing = {
  "PostgreSQL: connections cut while publishing": async (target) => (await midway(target)) && target.sql.cut(),
  "PostgreSQL: immediate stop while publishing": async (target) => (await midway(target)) && crash(target),
  "PostgreSQL: publishing COMMIT lost on its way": dropRequest("sql", commit, { after: publishing }),
  "loader: kill -9 while publishing": async (target) => (await midway(target)) && target.child.kill(),
}

export const oncePublished = {
  "PostgreSQL: publishing COMMIT's reply dropped": dropReply("sql", commit, { after: publishing, cut: true }),
  "PostgreSQL: immediate stop before publishing COMMIT's reply": async (target) =>
    (await atItsCommit(target)) && crash(target),
  "loader: kill -9 before publishing COMMIT's reply": async (target) =>
    (await atItsCommit(target)) && target.child.kill(),
}

const whileLoading = { ...onEveryRoute, ...whenStaged, ...whenServerReads }

export const faults = { ...whileLoading, ...whilePublishing, ...oncePublished }

export const faultsByRoute = {
  "unstaged copy": Object.keys(onEveryRoute),
  "staged copy": Object.keys({ ...onEveryRoute, ...whenStaged }),
  file_fdw: Object.keys(whileLoading),
}
