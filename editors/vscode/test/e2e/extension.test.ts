// The packaged extension in real VS Code. The topics share one window and run in this order: it
// opens in Restricted Mode, is trusted in `program`, and leaves the workspace at the end.

import "./topics/editing";
import "./topics/typing";
import "./topics/hosts";
import "./topics/shared-extensions";
import "./topics/xml";
import "./topics/strings";
import "./topics/packages";
import "./topics/includes";
import "./topics/program";
import "./topics/run";
import "./topics/debug";
import "./topics/launch";
import "./topics/screenshots";
import "./topics/projects";
import "./topics/no-workspace";
