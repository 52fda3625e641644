"""The position of each numbered block on each ICS form. ics.typ draws them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Block:
    # The block's number on the form. A table with numbered columns has a range, such as 3-7.
    number: str
    label: str
    width: float = 1
    # The minimum height of the writing space, in inches.
    height: float = 0
    # For a table: each column's heading and width, and the minimum number of rows.
    columns: Sequence[tuple[str, float]] = ()
    rows: int = 0
    # `map` or `chart`, if the block holds a drawing.
    figure: str = ""

    def spare_rows(self, filled: Sequence[Sequence[str]], characters: float) -> int:
        """Count the blank rows to add, allowing for wrapped text so that they start no new page."""
        per_width = characters / sum(width for _, width in self.columns)
        fits = [width * per_width for _, width in self.columns]

        def lines(cell: str, room: float) -> int:
            return sum(int(len(line) / room) + 1 for line in cell.split("\n"))

        # Each line after a row's first takes two thirds of a row.
        used = sum((2 * max(map(lines, cells, fits)) + 1) / 3 for cells in filled[: self.rows])
        return max(int(self.rows - used), 0)


@dataclass(frozen=True)
class Stack:
    """Blocks stacked vertically in one column of a row."""

    blocks: Sequence[Block]
    width: float = 1


Row = Sequence[Block | Stack]


@dataclass(frozen=True)
class Layout:
    title: str
    # Repeated at the top of each page.
    head: Sequence[Block]
    # An empty row begins a new page.
    body: Sequence[Row]
    # Repeated at the bottom of each page.
    foot: Sequence[Block] = field(default_factory=list)
    is_landscape: bool = False

    @property
    def characters(self) -> int:
        """The approximate number of characters that fit across a table."""
        return 160 if self.is_landscape else 120

    def blocks(self) -> Iterator[Block]:
        for row in [self.head, *self.body, self.foot]:
            for each in row:
                yield from each.blocks if isinstance(each, Stack) else [each]


def text(number: object, label: str, height: float = 0, width: float = 1) -> Block:
    return Block(str(number), label, width, height)


def table(number: object, label: str, rows: int, columns: str, width: float = 1) -> Block:
    """Define a table block. `columns` has the format `Heading:width|Heading:width`."""
    pairs = [each.rpartition(":") for each in columns.split("|")]
    return Block(str(number), label, width, 0, [(name, float(w)) for name, _, w in pairs], rows)


def row(first: int, *labels: str, height: float = 0.2) -> list[Block]:
    return [text(number, label, height) for number, label in enumerate(labels, start=first)]


def prepared(number: int) -> list[Block]:
    return [text(number, "Prepared by")]


NAME, NUMBER, PERIOD = "Incident Name", "Incident Number", "Operational Period"
FOR_PERIOD = row(1, NAME, PERIOD)
POSITION_COLUMNS = "Position:1|Name:1.2"
COUNT_COLUMNS = "Count of:2|Number:1"

LAYOUTS = {
    "201": Layout(
        "Incident Briefing",
        row(1, NAME, NUMBER, "Date/Time Initiated"),
        [
            [Block("4", "Map/Sketch", height=5.2, figure="map")],
            [text(5, "Situation Summary and Health and Safety Briefing", 2.4)],
            [],
            [text(7, "Current and Planned Objectives", 2.4)],
            [
                table(
                    8,
                    "Current and Planned Actions, Strategies, and Tactics",
                    22,
                    "Time:1|Actions:5",
                )
            ],
            [],
            [Block("9", "Current Organization", height=8, figure="chart")],
            [],
            [
                table(
                    10,
                    "Resource Summary",
                    32,
                    "Resource:1.3|Identifier:1.5|Ordered:1.2|ETA:1.2|Arrived:0.6|Notes:2.4",
                )
            ],
        ],
        prepared(6),
    ),
    "202": Layout(
        "Incident Objectives",
        FOR_PERIOD,
        [
            [text(3, "Objective(s)", 3.2)],
            [text(4, "Operational Period Command Emphasis", 2.6)],
            [text(5, "Site Safety Plan Required?", 0.3)],
            [text(6, "Incident Action Plan", 0.9)],
        ],
        [text(7, "Prepared by"), text(8, "Approved by Incident Commander")],
    ),
    "203": Layout(
        "Organization Assignment List",
        FOR_PERIOD,
        [
            [
                Stack(
                    [
                        table(3, "Incident Commander(s) and Command Staff", 7, POSITION_COLUMNS),
                        table(4, "Agency/Organization Representatives", 5, "Agency:1|Name:1.2"),
                        table(5, "Planning Section", 7, POSITION_COLUMNS),
                        table(6, "Logistics Section", 9, POSITION_COLUMNS),
                    ]
                ),
                Stack(
                    [
                        table(7, "Operations Section", 25, POSITION_COLUMNS),
                        table(8, "Finance/Administration Section", 7, POSITION_COLUMNS),
                    ]
                ),
            ]
        ],
        prepared(9),
    ),
    "204": Layout(
        "Assignment List",
        row(1, NAME, PERIOD, "Branch / Division / Group / Staging Area"),
        [
            [table(4, "Operations Personnel", 3, "Position:1|Name:1|Contact:1")],
            [
                table(
                    5,
                    "Resources Assigned",
                    10,
                    "Resource Identifier:1.5|Leader:1.3|Persons:0.6|Contact:1.2|"
                    "Reporting Location, Equipment, Remarks:2.2",
                )
            ],
            [text(6, "Work Assignments", 1.4)],
            [text(7, "Special Instructions", 1)],
            [table(8, "Communications", 3, "Name/Function:1|Channel or Number:2")],
        ],
        prepared(9),
    ),
    "205": Layout(
        "Incident Radio Communications Plan",
        row(1, NAME, "Date/Time Prepared", PERIOD),
        [
            [
                table(
                    4,
                    "Basic Radio Channel Use",
                    16,
                    "Ch #:0.4|Function:1|Channel Name/Talkgroup:1.8|Assignment:2.5|"
                    "Frequency and Tone:2|Remarks:1.6",
                )
            ],
            [text(5, "Special Instructions", 1.3)],
        ],
        prepared(6),
        is_landscape=True,
    ),
    "205a": Layout(
        "Communications List",
        FOR_PERIOD,
        [
            [
                table(
                    3,
                    "Basic Local Communications Information",
                    33,
                    "Incident Assigned Position:1|Name:1|Method(s) of Contact:1.3",
                )
            ]
        ],
        prepared(4),
    ),
    "206": Layout(
        "Medical Plan",
        FOR_PERIOD,
        [
            [
                table(
                    3,
                    "Medical Aid Stations",
                    5,
                    "Name:1|Location:1.5|Contact:1|Paramedics on Site?:1",
                )
            ],
            [
                table(
                    4,
                    "Transportation",
                    4,
                    "Ambulance Service:1|Location:1.5|Contact:1|Level of Service:1",
                )
            ],
            [
                table(
                    5,
                    "Hospitals",
                    6,
                    "Hospital Name:1|Address:1.5|Contact:1|Travel Time:0.9|"
                    "Trauma, Burn, Helipad:1.2",
                )
            ],
            [text(6, "Special Medical Emergency Procedures", 2.6)],
        ],
        [text(7, "Prepared by"), text(8, "Approved by")],
    ),
    "207": Layout(
        "Incident Organization Chart",
        FOR_PERIOD,
        [[Block("3", "Organization Chart", height=5.4, figure="chart")]],
        prepared(4),
        is_landscape=True,
    ),
    "208": Layout(
        "Safety Message/Plan",
        FOR_PERIOD,
        [
            [text(3, "Safety Message/Expanded Safety Message, Safety Plan, Site Safety Plan", 7.4)],
            [text(4, "Site Safety Plan Required?", 0.3)],
        ],
        prepared(5),
    ),
    "209": Layout(
        "Incident Status Summary",
        row(1, NAME, NUMBER),
        [
            row(
                3,
                "Report Version",
                "Incident Commander(s) & Agency",
                "Incident Management Organization",
                "Incident Start Date/Time",
                height=0.5,
            ),
            row(
                7,
                "Current Size or Area",
                "Percent Contained",
                "Incident Definition",
                "Complexity Level",
                "For Time Period",
                height=0.4,
            ),
            row(12, "Prepared By", "Date/Time Submitted"),
            row(14, "Approved By", "Sent To"),
            row(16, "State", "County/Parish/Borough", "City"),
            row(19, "Unit or Other", "Incident Jurisdiction", "Incident Location Ownership"),
            row(22, "Longitude / Latitude", "US National Grid Reference", "Legal Description"),
            row(25, "Short Location or Area Description", "UTM Coordinates"),
            [text(27, "Electronic Geospatial Data", 0.2)],
            [text(28, "Significant Events for the Time Period Reported", 1)],
            [text(29, "Primary Materials or Hazards Involved", 0.5)],
            [table(30, "Damage Assessment Information", 3, COUNT_COLUMNS)],
            [],
            [
                table(31, "Public Status Summary", 8, COUNT_COLUMNS),
                table(32, "Responder Status Summary", 8, COUNT_COLUMNS),
            ],
            row(
                33,
                "Life, Safety, and Health Status/Threat Remarks",
                "Life, Safety, and Health Threat Management",
                height=1.3,
            ),
            [text(35, "Weather Concerns", 1)],
            [
                text(
                    36,
                    "Projected Incident Activity, Potential, Movement, Escalation, or Spread",
                    1.3,
                )
            ],
            [text(37, "Strategic Objectives", 1.2)],
            [],
            [text(38, "Current Incident Threat Summary and Risk Information", 1.1)],
            [text(39, "Critical Resource Needs", 1.1)],
            [text(40, "Strategic Discussion", 1.1)],
            [text(41, "Planned Actions for Next Operational Period", 1)],
            row(42, "Projected Final Incident Size/Area", "Anticipated Completion Date"),
            row(44, "Projected Demobilization Start Date", "Estimated Incident Costs to Date"),
            [text(46, "Projected Final Incident Cost Estimate", 0.2)],
            [text(47, "Remarks", 1)],
            [],
            [
                table(
                    "48-51",
                    "",
                    26,
                    "48. Agency or Organization:2|49. Resources:3.5|50. Additional Personnel:1|"
                    "51. Total Personnel:1",
                )
            ],
            [text(52, "Total Resources", 0.3)],
            [text(53, "Additional Cooperating and Assisting Organizations", 1)],
        ],
    ),
    "210": Layout(
        "Resource Status Change",
        FOR_PERIOD,
        [
            [
                table(
                    "3-7",
                    "",
                    29,
                    "3. Resource Number:1.2|4. New Status:1.1|5. From:1.7|6. To:1.7|"
                    "7. Time and Date of Change:1.4",
                )
            ],
            [text(8, "Comments", 0.9)],
        ],
        prepared(9),
    ),
    "211": Layout(
        "Incident Check-In List",
        row(1, NAME, NUMBER, "Check-In Location", "Start Date/Time"),
        [
            [
                table(
                    "5-16",
                    "",
                    20,
                    "5. Resource, Kind and Type:2|6. Order Request #:0.9|7. Date/Time Check-In:1.2|"
                    "8. Leader's Name:1.3|9. Total Personnel:0.9|10. Contact:1.1|"
                    "11. Home Agency:1.5|"
                    "12. Departure Point:1|13. Method of Travel:0.8|14. Incident Assignment:1.4|"
                    "15. Other Qualifications:1.2|16. Data to Resources Unit:1",
                )
            ]
        ],
        prepared(17),
        is_landscape=True,
    ),
    "213": Layout(
        "General Message",
        row(1, NAME),
        [
            row(2, "To"),
            row(3, "From"),
            [text(4, "Subject", 0.2, 4), text(5, "Date"), text(6, "Time")],
            [text(7, "Message", 3.2)],
            row(8, "Approved by"),
            [text(9, "Reply", 2.7)],
            row(10, "Replied by"),
        ],
    ),
    "213rr": Layout(
        "Resource Request Message",
        row(1, NAME, "Date/Time", "Resource Request Number"),
        [
            [
                table(
                    4,
                    "Order",
                    6,
                    "Qty.:0.9|Kind:1.2|Type:0.4|Detailed Item Description:3|"
                    "Arrival Requested:1.3|Arrival Estimated:1.3|Cost:0.8",
                )
            ],
            row(
                5,
                "Requested Delivery/Reporting Location",
                "Suitable Substitutes and/or Suggested Sources",
                height=0.35,
            ),
            row(7, "Requested by Name/Position", "Priority", "Section Chief Approval"),
            row(
                10,
                "Logistics Order Number",
                "Supplier Phone/Fax/Email",
                "Name of Supplier/POC",
                height=0.35,
            ),
            [text(13, "Notes", 0.6)],
            row(14, "Approval Signature of Auth Logistics Rep", "Date/Time", "Order placed by"),
            [text(17, "Reply/Comments from Finance", 0.4)],
            row(18, "Finance Section Signature", "Date/Time"),
        ],
        is_landscape=True,
    ),
    "214": Layout(
        "Activity Log",
        FOR_PERIOD,
        [
            row(3, "Name", "ICS Position", "Home Agency"),
            [table(6, "Resources Assigned", 5, "Name:1|ICS Position:1|Home Agency:1")],
            [table(7, "Activity Log", 23, "Date/Time:1|Notable Activities:4.5")],
        ],
        prepared(8),
    ),
    "215": Layout(
        "Operational Planning Worksheet",
        FOR_PERIOD,
        [
            [
                table(
                    "3-10",
                    "",
                    14,
                    "3. Branch:1|4. Division, Group, or Other:1.2|"
                    "5. Work Assignment & Special Instructions:2.8|"
                    "6. Resources (required / have / need):2|7. Overhead Position(s):1.3|"
                    "8. Special Equipment & Supplies:1.3|9. Reporting Location:1.2|"
                    "10. Requested Arrival Time:1.1",
                )
            ],
            row(
                11,
                "Total Resources Required",
                "Total Resources Have on Hand",
                "Total Resources Need To Order",
                height=1,
            ),
        ],
        prepared(14),
        is_landscape=True,
    ),
    "215a": Layout(
        "Incident Action Plan Safety Analysis",
        row(1, NAME, NUMBER),
        [
            row(3, "Date/Time Prepared", PERIOD),
            [table("5-7", "", 31, "5. Incident Area:1|6. Hazards/Risks:2.5|7. Mitigations:2.5")],
        ],
        prepared(8),
    ),
    "221": Layout(
        "Demobilization Check-Out",
        row(1, NAME, NUMBER),
        [
            row(
                3,
                "Planned Release Date/Time",
                "Resource or Personnel Released",
                "Order Request Number",
            ),
            [
                table(
                    6,
                    "Resource or Personnel",
                    13,
                    "Required:0.7|Unit/Manager:1.7|Remarks:2|Name:1.4|Signed:1.2",
                )
            ],
            [text(7, "Remarks", 1.2)],
            [text(8, "Travel Information", 1.6)],
            [text(9, "Reassignment Information", 0.7)],
        ],
        prepared(10),
    ),
}
