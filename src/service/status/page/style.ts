import { Html } from "./html.js";

export const STYLE = new Html(`<style>
:root { color-scheme: light dark; --ink: #1c2430; --dim: #5d6878; --line: #dde2e9; --paper: #f5f6f8; --card: #fff;
  --arrived: #1a7f4b; --waiting: #2563c9; --late: #a85d00; --missed: #c42b2b; --upcoming: #737d8c }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --dim: #9aa5b4; --line: #2e3642; --paper: #12161c; --card: #1a2028;
  --arrived: #4cc38a; --waiting: #6ea8fe; --late: #f0a640; --missed: #ff7b72 } }
body { margin: 0 auto; padding: 16px 20px; max-width: 1180px; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper) }
header { display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: baseline }
h1 { margin: 0; font-size: 20px } h2 { margin: 0 0 8px; font-size: 15px } p { margin: 0 }
header p, th, .none, .hours, .legend { color: var(--dim) }
section { margin-top: 12px; padding: 12px 16px; background: var(--card); border: 1px solid var(--line); border-radius: 8px; overflow-x: auto }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); column-gap: 12px }
#alarms { border-left: 6px solid var(--tone) } #alarms h2 { color: var(--tone) } #alarms h2:last-child { margin: 0 }
table { width: 100%; border-collapse: collapse } th { text-align: left; font-weight: 500; white-space: nowrap }
th, td { padding: 4px 14px 4px 0; vertical-align: top } td { border-top: 1px solid var(--line); white-space: nowrap }
td:last-child { white-space: normal; overflow-wrap: anywhere } #alarms td:last-child, #quarantine td:last-child { width: 100% }
.arrived, .accepted, .ok { --tone: var(--arrived) } .waiting, .queued, .sent { --tone: var(--waiting) }
.late, .failing, .gap, .quarantine { --tone: var(--late) } .upcoming, .skipped, .idle, .cancelled { --tone: var(--upcoming) }
.missed, .parked, .rejected, .doubt, .submission, .journal { --tone: var(--missed) }
.state { color: var(--tone); font-weight: 600; white-space: nowrap }
.track, .hours { position: relative; min-width: 720px; height: 22px } td:has(.track) { width: 100% }
.track > *, .hours > * { position: absolute }
.window { top: 9px; height: 4px; background: var(--tone); opacity: .35 }
.mark { top: 3px; width: 15px; height: 16px; margin-left: -1px; border-radius: 4px; background: var(--tone); color: var(--card); font: 700 11px/16px system-ui, sans-serif; text-align: center }
.mark.upcoming, .mark.skipped { background: var(--card); color: var(--tone); box-shadow: inset 0 0 0 1px var(--tone) }
.now { top: -5px; bottom: -4px; border-left: 1px dashed var(--ink) }
.legend { margin-top: 8px } .legend .mark { display: inline-block; margin: 0 5px 0 14px } .legend .mark:first-child { margin-left: 0 }
</style>`);
