// The findings of a check.

import { showFindings, showOthers } from "./check/findings.js";
import { showMap } from "./check/map.js";
import { startViews } from "./views.js";

startViews({ findings: showFindings, map: showMap, others: showOthers });
