// The report of a conversion.

import { showSentences } from "./conversion/sentences.js";
import { showProblems, showRules, showUnconverted } from "./conversion/tables.js";
import { startViews } from "./views.js";

startViews({ sentences: showSentences, rules: showRules, unconverted: showUnconverted, problems: showProblems });
