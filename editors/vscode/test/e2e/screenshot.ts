// Stages docs/images/vscode.png.

import type { Workbench } from "./workbench";

export const SHOWCASE = {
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
};

export async function takeScreenshot(code: Workbench, path: string): Promise<void> {
  await code.page.setViewportSize({ width: 1100, height: 740 });
  await code.command("File: Save All");
  await code.showProblems();
  await code.openFile("heater.zs");
  await code.command("View: Close Other Editors in Group");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.command("Notifications: Clear All Notifications");
  await code.problem("temprature").waitFor();
  await code.goTo(14, 24);
  await code.page.mouse.move(0, 0);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "relay" }));
  await code.page.screenshot({ path, animations: "disabled" });
}
