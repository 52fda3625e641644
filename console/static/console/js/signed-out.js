// On the sign-in page: whoever comes next must not find the last account's pages.
import { forgetPages } from "./kept-pages.js";

forgetPages();
