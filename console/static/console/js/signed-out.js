// Runs on the sign-in page, so that the next user cannot see the previous account's cached pages.
import { clearCachedPages } from "./kept-pages.js";

clearCachedPages();
