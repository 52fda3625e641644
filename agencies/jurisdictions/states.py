"""The states and territories of the United States, by FIPS code."""

# A state that spans several time zones has none here.
_TABLE = """
01 Alabama|America/Chicago; 02 Alaska|; 04 Arizona|America/Phoenix; 05 Arkansas|America/Chicago;
06 California|America/Los_Angeles; 08 Colorado|America/Denver; 09 Connecticut|America/New_York;
10 Delaware|America/New_York; 11 District of Columbia|America/New_York; 12 Florida|;
13 Georgia|America/New_York; 15 Hawaii|Pacific/Honolulu; 16 Idaho|; 17 Illinois|America/Chicago;
18 Indiana|; 19 Iowa|America/Chicago; 20 Kansas|; 21 Kentucky|; 22 Louisiana|America/Chicago;
23 Maine|America/New_York; 24 Maryland|America/New_York; 25 Massachusetts|America/New_York;
26 Michigan|; 27 Minnesota|America/Chicago; 28 Mississippi|America/Chicago;
29 Missouri|America/Chicago; 30 Montana|America/Denver; 31 Nebraska|; 32 Nevada|America/Los_Angeles;
33 New Hampshire|America/New_York; 34 New Jersey|America/New_York; 35 New Mexico|America/Denver;
36 New York|America/New_York; 37 North Carolina|America/New_York; 38 North Dakota|;
39 Ohio|America/New_York; 40 Oklahoma|America/Chicago; 41 Oregon|; 42 Pennsylvania|America/New_York;
44 Rhode Island|America/New_York; 45 South Carolina|America/New_York; 46 South Dakota|;
47 Tennessee|; 48 Texas|; 49 Utah|America/Denver; 50 Vermont|America/New_York;
51 Virginia|America/New_York; 53 Washington|America/Los_Angeles; 54 West Virginia|America/New_York;
55 Wisconsin|America/Chicago; 56 Wyoming|America/Denver; 60 American Samoa|Pacific/Pago_Pago;
66 Guam|Pacific/Guam; 69 Northern Mariana Islands|Pacific/Saipan;
72 Puerto Rico|America/Puerto_Rico; 74 U.S. Minor Outlying Islands|;
78 U.S. Virgin Islands|America/St_Thomas
"""

# Maps each FIPS code to the state's name and time zone.
STATES = {entry[:2]: entry[3:].split("|") for entry in map(str.strip, _TABLE.split(";"))}

# In the order of the table above.
_POSTAL_CODES = """
AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY
NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY AS GU MP PR UM VI
"""
POSTAL_CODES = dict(zip(STATES, _POSTAL_CODES.split(), strict=True))
