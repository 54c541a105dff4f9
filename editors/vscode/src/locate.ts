// What the setting `mote.path` means.

import * as path from "node:path";

export interface Places {
  /** The program inside the extension. */
  bundled: string;
  home: string;
  /** The first workspace folder, if there is one and it is trusted. */
  trustedFolder: string | undefined;
}

export function locate(setting: string, places: Places): string {
  const written = setting.trim();
  if (written === "") return places.bundled;
  if (/^~[/\\]/.test(written)) return path.join(places.home, written.slice(2));
  if (path.isAbsolute(written) || !/[/\\]/.test(written)) return written;
  // Even from the user's own settings, a relative path names a file that the workspace supplies.
  return places.trustedFolder ? path.resolve(places.trustedFolder, written) : places.bundled;
}
