// Runs on the pages that stay open to someone who must still set up a second factor.
import { pollForAlarms } from "./polled-alarm.js";

pollForAlarms(true);
