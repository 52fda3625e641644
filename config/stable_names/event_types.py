"""Every type of event that the journal can hold. A test fails if one is missing."""

# Each kind of record, with its verbs. Stored events carry these, so none is ever removed.
VERBS = {
    "account": (
        "created credentials_revoked password_set second_factor_added second_factor_removed updated"
    ),
    "action_plan": "approved discarded drafted printed revised superseded took_effect updated",
    "advisory": "acknowledged cleared opened updated",
    "agency": "created updated",
    "agency_review": "answered asked merged",
    "agreement": "ended started updated",
    "alert_feed": "ended started updated",
    "alert_message": "merged published",
    "allocation": "approved",
    "appointment": "ended started ticked updated",
    "approval": "created merged",
    "approval_delegation": "ended started updated",
    "area_appointment": "ended started updated",
    "area_command": "agreed agreement_proposed ended established ticked updated",
    "area_incident": "ended ranked started",
    "area_period": "cancelled ended scheduled started updated",
    "arrival": "confirmed created declined merged",
    "arrival_link": "ended merged started",
    "attachment": "created merged struck",
    "authority": "ended started",
    "base_order": "arrived asked committed declined deployed released updated",
    "benchmark": "merged reached struck updated",
    "board": "created merged restored retired updated",
    "board_link": "ended started updated",
    "board_row": "confirmed created published reported_late unpublished updated",
    "boundary": "set",
    "call_out": "ended merged started",
    "call_out_answer": "answered created emailed merged updated withdrawn",
    "channel": "created updated",
    "check_in": (
        "air_reported arrived created merged moved ordered released reported_late "
        "status_changed surplus_changed updated"
    ),
    "claim": "created merged resolved updated",
    "command": (
        "established made_single mode_changed name_corrected strategy_changed terminated "
        "unified updated"
    ),
    "command_transfer": "accepted announced briefed cancelled offered updated",
    "commander": "ended started updated",
    "complex_incident": "ended started",
    "concurrence": "created",
    "cost_share": "agreed merged",
    "coverage_minimum": "set",
    "crew_member": "ended started updated",
    "deadline": "cancelled passed set",
    "delegation": "ended moved exceeded started updated",
    "demobilization": (
        "approved cancelled completed merged notified opened scheduled signed updated waived"
    ),
    "demobilization_approval": "approved asked denied lapsed merged",
    "element": "channel_changed ended moved started updated",
    "emergency": "described ended merged started updated",
    "emergency_access": "ended started",
    "emergency_acknowledgement": "created merged updated",
    "eoc": "activation_changed created updated",
    "eoc_approval": "created merged",
    "eoc_log_entry": "created updated",
    "eoc_member": "ended started updated",
    "eoc_objective": "created dropped met reopened updated",
    "eoc_period": "cancelled ended scheduled started updated",
    "eoc_priority": "ranked",
    "eoc_report": "drafted issued refreshed retracted returned submitted updated",
    "eoc_report_list": "ended started updated",
    "eoc_seat": "ended started updated",
    "evacuation_zone": "created updated",
    "fill": (
        "arrived asked cancelled committed declined delivered merged offered returned sent updated"
    ),
    "flight_restriction": "ended merged started updated",
    "general_message": "merged replied sent updated",
    "hazard": "ended merged started updated",
    "hospital": "created merged updated",
    "identity_provider": "ended secret_replaced started",
    "import": "finished progressed started",
    "improvement_item": "completed created dropped merged updated",
    "incident": (
        "absorbed alarm_set closed created lead_assigned level_set located merged reopened "
        "reports_required restricted restriction_lifted struck updated"
    ),
    "initial_report": "created merged updated",
    "invitation": "accepted issued revoked",
    "jic": "created ended reopened updated",
    "jic_incident": "ended started",
    "jic_member": "ended started updated",
    "jic_site": "ended started",
    "jurisdiction": "created updated",
    "linked_identity": "ended started",
    "log_entry": "created merged struck updated",
    "mailing": "created merged updated",
    "mailing_list": "ended started updated",
    "map_feature": "ended merged started updated",
    "media_inquiry": "answered created updated",
    "medical_service": "ended merged started updated",
    "meeting": "cancelled laid_out reminded scheduled updated",
    "membership": "ended offered started updated",
    "missing_person": "ended merged started",
    "mobilization": "ended moved started updated",
    "named_account": "ended started updated",
    "objective_set": "objective_met objective_reopened proposed superseded took_effect updated",
    "operational_period": "cancelled ended scheduled started updated",
    "order": "cancelled complete merged misread read_back reported_late sent unable",
    "participation": "checked_in expected released updated",
    "patient": "discharged merged retriaged struck transported treated triaged updated",
    "perimeter": "created merged",
    "person": "created updated",
    "plan_approval": "created",
    "policy_issue": "decided escalated raised updated",
    "progress_report": "created merged",
    "public_site": "created updated",
    "purchase": "created merged struck",
    "applicant_designation": "created merged updated",
    "code_assignment": "created merged updated",
    "equipment_rate": "created updated",
    "mileage": "created merged",
    "qualification": "ended started",
    "ranking": "decided updated",
    "rate": "merged set struck",
    "recall": "completed requested withdrawn updated",
    "recall_notice": "completed merged served withdrawn updated",
    "received_alert": "created updated",
    "recorder": "ended started",
    "release": (
        "approved corrected corrected_to_staff created discarded held merged published "
        "published_to_staff retracted retracted_to_staff returned revised scheduled submitted "
        "unscheduled updated conflict_overridden"
    ),
    "release_comment": "created merged",
    "release_version": "created merged",
    "representative": "checked_out created merged updated",
    "resource": "created updated",
    "requisition": "created",
    "resource_request": (
        "assigned "
        "approved cancelled closed created escalated filled merged open partly_filled reopened "
        "rerouted unable updated"
    ),
    "resource_type": "created updated",
    "restricted_approval": "approved denied lapsed requested",
    "restricted_topic": "ended merged started",
    "road_closure": "ended merged published started unpublished updated",
    "roll_call": "answered ended started updated",
    "roll_call_answer": "recorded",
    "rumour": "created dismissed updated",
    "seat_sign_in": "ended started ticked updated",
    "shift": "ended planned took_over updated",
    "significant_event": "promoted updated",
    "situation_report": "approved created frozen merged updated",
    "stock": "created updated",
    "task": "assigned cancelled done updated",
    "street_area": "ended started",
    "team": "created updated",
    "team_member": "ended started updated",
    "time_correction": "created merged struck",
    "token": "issued revoked",
    "topic_clearance": "created merged",
    "webhook": "ended started updated",
    "work_assignment": "ended started updated",
    "zone_entry": "ended merged started",
    "zone_shape": "created merged",
}

# The kinds that also have the verb `amended`.
AMENDED = """
    action_plan agency agreement alert_feed appointment area_appointment area_command area_period
    attachment base_order benchmark call_out channel check_in claim command commander cost_share
    coverage_minimum crew_member delegation demobilization element emergency
    emergency_acknowledgement eoc eoc_log_entry eoc_member eoc_objective eoc_period eoc_report_list
    eoc_seat evacuation_zone fill flight_restriction general_message hazard hospital
    improvement_item incident initial_report jic jic_member jic_site jurisdiction log_entry
    mailing_list map_feature
    media_inquiry medical_service meeting mileage missing_person mobilization
    operational_period order participation patient perimeter person policy_issue progress_report
    purchase qualification rate release representative resource resource_request resource_type
    road_closure rumour seat_sign_in shift situation_report stock task team team_member
    time_correction work_assignment zone_entry
"""
# The kinds that leave their lists when they are struck, on their own or as part of another.
REMOVED_WHEN_STRUCK = """
    action_plan agency agency_review agreement alert_feed applicant_designation appointment
    approval_delegation area_appointment area_command area_incident area_period arrival
    arrival_link authority base_order board board_link board_row boundary call_out call_out_answer
    channel check_in claim code_assignment commander cost_share coverage_minimum crew_member
    delegation demobilization demobilization_approval element emergency emergency_acknowledgement
    eoc eoc_log_entry eoc_member eoc_objective eoc_period eoc_report eoc_report_list eoc_seat
    equipment_rate evacuation_zone fill flight_restriction general_message hazard hospital
    improvement_item initial_report jic jic_incident jic_member jic_site jurisdiction mailing_list
    map_feature
    media_inquiry medical_service meeting mileage missing_person operational_period order
    participation perimeter person plan_approval policy_issue progress_report qualification
    recorder release_comment representative requisition resource resource_request resource_type
    restricted_topic road_closure roll_call roll_call_answer rumour seat_sign_in shift
    significant_event situation_report stock task team team_member work_assignment zone_entry
"""

EVENT_TYPES = sorted(
    [
        *(f"{kind}.{verb}" for kind, verbs in VERBS.items() for verb in verbs.split()),
        *(f"{kind}.amended" for kind in AMENDED.split()),
        *(f"{kind}.struck" for kind in REMOVED_WHEN_STRUCK.split()),
    ]
)
