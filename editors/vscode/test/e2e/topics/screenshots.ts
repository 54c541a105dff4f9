// Stages the pictures in docs/images.

import { write } from "../../support";
import { code, folder, trustedScenario } from "../session";

write(folder, {
  "heater.zs": `const TARGET, BAND = 21.0, 0.5;

// Inside the band nothing changes, which keeps the relay from chattering.
fn should_heat(float temperature, bool is_heating) {
    if (temperature < TARGET - BAND) return true;
    if (temprature > TARGET + BAND) return false;
    return is_heating;
}

let room = {temperature: 18.0, heating: false};
let readings = [];

for (let minute = 0; minute < 40; minute++) {
    room.heating = should_heat(room.temperature, room.heating);
    room.temperature += num(room.heating) * 0.6 - 0.2;
    print($'minute {minute}: {room.temperature} °C');
}
TARGET = 19.0;
`,
  "watering.zs": `const DRY = 35;

fn seconds_for(bed) {
    let lack = DRY - bed.moisture;
    if (lack <= 0) return 0;
    let seconds = lack * bed.area;
    return seconds;
}

let beds = [
    {name: 'basil', moisture: 41, area: 1},
    {name: 'tomato', moisture: 28, area: 3},
];
for (let i = 0; i < 2; i++) {
    print($'{beds[i].name}: {seconds_for(beds[i])} s');
}
`,
});

async function takeScreenshot(path: string): Promise<void> {
  await code.page.setViewportSize({ width: 1100, height: 740 });
  await code.closeAll();
  await code.showProblems();
  await code.openFile("heater.zs");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.command("Notifications: Clear All Notifications");
  await code.problem("temprature").waitFor();
  await code.goTo(14, 24);
  await code.page.mouse.move(0, 0);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "relay" }));
  await code.page.screenshot({ path, animations: "disabled" });
}

async function takeDebuggerScreenshot(path: string): Promise<void> {
  await code.page.setViewportSize({ width: 1100, height: 700 });
  await code.closeAll();
  await code.command("View: Show Run and Debug");
  await code.openFile("watering.zs");
  await code.breakOnlyAt(7);
  await code.press("F5");
  await code.variable("bed", "").locator(".monaco-tl-twistie").click();
  await code.variable("['moisture']", "28").waitFor();
  await code.evaluate("seconds / 60.0");
  await code.debugConsole(/^0\.35/).waitFor();
  await code.command("Notifications: Clear All Notifications");
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path, animations: "disabled" });
  await code.press("Shift+F5");
  await code.debuggingEnds();
}

const pictures = process.env.MOTE_SCREENSHOTS;
if (pictures) {
  trustedScenario("the editor's screenshot", () => takeScreenshot(`${pictures}/vscode.png`));
  trustedScenario("the debugger's screenshot", () =>
    takeDebuggerScreenshot(`${pictures}/debugger.png`),
  );
}
