/** A connection string that leads to the same place, less its passwords. */
export const withoutPasswords = (url: string): string => {
  if (!/^\w+:\/\//.test(url)) {
    const pair = /(\w+)\s*=\s*(?:'(?:\\.|[^'\\])*'|(?:\\.|[^\s\\])*)\s*/gs
    return url.replace(pair, (whole, name: string) => (name.endsWith("password") ? "" : whole)).trim()
  }
  return url
    .replace(/(?<=[?&])(ssl)?password=[^&]*&?/g, "")
    .replace(/^(\w+:\/\/[^:/]*):(?!\d+\/[^@?]*\?).*@/s, "$1@")
    .replace(/[?&]$/, "")
}

/** An input's URL less its credentials and its query, which may hold a signature. Any other text stays. */
export const withoutUrlSecrets = (text: string): string => {
  if (!/^https?:\/\//i.test(text)) return text
  if (!URL.canParse(text)) return text.replace(/\/\/.*@/s, "//").replace(/[?#].*/s, "")
  const { origin, pathname, username, password, search, hash } = new URL(text)
  return username || password || search || hash ? origin + pathname : text
}

/** A mistyped command may put a URL where its text is echoed. */
export const hidePasswords = (text: string): string =>
  text
    .replace(/\b((?:postgres(?:ql)?|s3):\/\/[^\s:/]*):\S*@/g, "$1:***@")
    .replace(/\bpassword=\S+/g, "password=***")
    .replace(/\bhttps?:\/\/[^\s"']+/gi, withoutUrlSecrets)
