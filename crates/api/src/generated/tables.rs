// Written by `make generate`. Do not edit.

static TO_ACTIVITY_METHOD: Target = Target { name: "Activity_method", members: &["Activity_method"], collections: &["activity_method", "task_element", "task_method", "task_method_version"], external: false };
static TO_ADVISORY_TASK_STEP: Target = Target { name: "Advisory_task_step", members: &["Advisory_task_step"], collections: &["task_element"], external: false };
static TO_CLASS: Target = Target { name: "Class", members: &["Class"], collections: &["class"], external: false };
static TO_CONDITION: Target = Target { name: "Condition", members: &["Condition"], collections: &["condition"], external: false };
static TO_CONDITION_EVALUATION: Target = Target { name: "Condition_evaluation", members: &["Condition_evaluation"], collections: &["condition_evaluation"], external: false };
static TO_CONDITION_EVALUATION_PARAMETER: Target = Target { name: "Condition_evaluation_parameter", members: &["Condition_evaluation_parameter"], collections: &["condition_evaluation_parameter"], external: false };
static TO_CONDITION_PARAMETER: Target = Target { name: "Condition_parameter", members: &["Condition_parameter"], collections: &["condition_parameter"], external: false };
static TO_EXPERIENCE_TYPE: Target = Target { name: "Experience_type", members: &["Experience_type"], collections: &["experience_type"], external: false };
static TO_LOCATION: Target = Target { name: "Location", members: &["Location"], collections: &["location"], external: false };
static TO_LOCATION_REPRESENTATION: Target = Target { name: "Location_representation", members: &["Location_representation"], collections: &["location_representation"], external: false };
static TO_MANAGED_RESOURCE: Target = Target { name: "Managed_resource", members: &["Managed_resource"], collections: &["managed_resource"], external: false };
static TO_PRODUCT: Target = Target { name: "Product", members: &["Product"], collections: &["product"], external: false };
static TO_PRODUCT_CATEGORY: Target = Target { name: "Product_category", members: &["Product_category"], collections: &["product_category"], external: false };
static TO_QUALIFICATION_TYPE: Target = Target { name: "Qualification_type", members: &["Qualification_type"], collections: &["qualification_type"], external: false };
static TO_REQUIRED_RESOURCE: Target = Target { name: "Required_resource", members: &["Required_resource"], collections: &["required_resource"], external: false };
static TO_REQUIRED_RESOURCE_BY_REQUIREMENT: Target = Target { name: "Required_resource_by_requirement", members: &["Required_resource_by_requirement"], collections: &["required_resource"], external: false };
static TO_REQUIREMENT: Target = Target { name: "Requirement", members: &["Requirement"], collections: &["product"], external: false };
static TO_RESOURCE_EVENT: Target = Target { name: "Resource_event", members: &["Resource_event"], collections: &["resource_event"], external: false };
static TO_RESOURCE_ITEM: Target = Target { name: "Resource_item", members: &["Resource_item"], collections: &["resource_item"], external: false };
static TO_STATE: Target = Target { name: "State", members: &["State"], collections: &["state"], external: false };
static TO_STATE_DEFINITION: Target = Target { name: "State_definition", members: &["State_definition"], collections: &["state_definition"], external: false };
static TO_STATE_DEFINITION_ROLE: Target = Target { name: "State_definition_role", members: &["State_definition_role"], collections: &["state_definition_role"], external: false };
static TO_STATE_ROLE: Target = Target { name: "State_role", members: &["State_role"], collections: &["state_role"], external: false };
static TO_TASK_ELEMENT: Target = Target { name: "Task_element", members: &["Task_element"], collections: &["task_element"], external: false };
static TO_TASK_METHOD: Target = Target { name: "Task_method", members: &["Task_method"], collections: &["task_method"], external: false };
static TO_TASK_METHOD_VERSION: Target = Target { name: "Task_method_version", members: &["Task_method_version"], collections: &["task_method_version"], external: false };
static TO_TASK_OBJECTIVE: Target = Target { name: "Task_objective", members: &["Task_objective"], collections: &["task_objective"], external: false };
static TO_TYPE_OF_PERSON: Target = Target { name: "Type_of_person", members: &["Type_of_person"], collections: &["type_of_person"], external: false };
static TO_TYPE_OF_PERSON_DEFINITION: Target = Target { name: "Type_of_person_definition", members: &["Type_of_person_definition"], collections: &["type_of_person_definition"], external: false };
static TO_ACTIVITY_METHOD_ITEM: Target = Target { name: "activity_method_item", members: &["Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item"], collections: &["location", "managed_resource", "product", "product_category", "product_version", "resource_item"], external: true };
static TO_CLASSIFICATION_ITEM: Target = Target { name: "classification_item", members: &["Activity", "Activity_method", "Activity_method_relationship", "Advisory_note", "Applied_activity_method_assignment", "Applied_state_assignment", "Applied_state_definition_assignment", "Assigned_property", "Class", "Condition", "Condition_assignment", "Condition_evaluation", "Condition_evaluation_assignment", "Condition_evaluation_parameter", "Condition_parameter", "Condition_relationship", "Experience_type", "Experience_type_relationship", "Identification_assignment", "Location", "Location_relationship", "Location_representation", "Managed_resource", "Managed_resource_relationship", "Product", "Product_category", "Product_category_assignment", "Product_category_hierarchy", "Product_version", "Qualification_type", "Qualification_type_relationship", "Related_condition_parameter", "Required_resource", "Required_resource_assignment", "Required_resource_relationship", "Required_resource_requirement", "Resource_event", "Resource_event_correspondence_relationship", "Resource_event_relationship", "Resource_item", "Resource_item_assignment", "Resource_item_realization", "Resource_item_relationship", "State", "State_definition", "State_definition_role", "State_role", "Task_element_state_relationship", "Task_method_state_relationship", "Task_objective", "Task_objective_state_relationship", "Type_of_person", "Type_of_person_assignment", "Type_of_person_definition", "Type_of_person_definition_relationship", "Type_of_person_definition_required_attributes_relationship"], collections: &["activity", "activity_method", "activity_method_relationship", "advisory_note", "applied_activity_method_assignment", "applied_state_assignment", "applied_state_definition_assignment", "assigned_property", "class", "condition", "condition_assignment", "condition_evaluation", "condition_evaluation_assignment", "condition_evaluation_parameter", "condition_parameter", "condition_relationship", "experience_type", "experience_type_relationship", "identification_assignment", "location", "location_relationship", "location_representation", "managed_resource", "managed_resource_relationship", "product", "product_category", "product_category_assignment", "product_category_hierarchy", "product_version", "qualification_type", "qualification_type_relationship", "related_condition_parameter", "required_resource", "required_resource_assignment", "required_resource_relationship", "required_resource_requirement", "resource_event", "resource_event_correspondence_relationship", "resource_event_relationship", "resource_item", "resource_item_assignment", "resource_item_realization", "resource_item_relationship", "state", "state_definition", "state_definition_role", "state_role", "task_element", "task_element_assignment", "task_element_relationship", "task_element_state_relationship", "task_method", "task_method_assignment", "task_method_relationship", "task_method_state_relationship", "task_method_version", "task_method_version_assignment", "task_method_version_relationship", "task_objective", "task_objective_state_relationship", "type_of_person", "type_of_person_assignment", "type_of_person_definition", "type_of_person_definition_relationship", "type_of_person_definition_required_attributes_relationship"], external: true };
static TO_CONDITION_EVALUATION_ITEM: Target = Target { name: "condition_evaluation_item", members: &["Activity", "Activity_method", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Required_resource", "Resource_event", "Resource_item"], collections: &["activity", "activity_method", "location", "managed_resource", "product", "product_category", "product_version", "required_resource", "resource_event", "resource_item", "task_element", "task_method", "task_method_version"], external: true };
static TO_CONDITION_EVALUATION_PARAMETER_ITEM: Target = Target { name: "condition_evaluation_parameter_item", members: &["Activity", "Activity_method", "Assigned_property", "Condition_evaluation", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_event", "Resource_item", "State"], collections: &["activity", "activity_method", "assigned_property", "condition_evaluation", "location", "managed_resource", "product", "product_category", "product_version", "resource_event", "resource_item", "state", "task_element", "task_method", "task_method_version"], external: true };
static TO_CONDITION_ITEM: Target = Target { name: "condition_item", members: &["Activity", "Activity_method", "Activity_method_relationship", "Applied_activity_method_assignment", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Required_resource", "Required_resource_assignment", "Resource_item", "Type_of_person"], collections: &["activity", "activity_method", "activity_method_relationship", "applied_activity_method_assignment", "location", "managed_resource", "product", "product_category", "product_version", "required_resource", "required_resource_assignment", "resource_item", "task_element", "task_element_assignment", "task_element_relationship", "task_method", "task_method_assignment", "task_method_relationship", "task_method_version", "task_method_version_assignment", "task_method_version_relationship", "type_of_person"], external: true };
static TO_CONDITION_PARAMETER_ITEM: Target = Target { name: "condition_parameter_item", members: &["Activity", "Activity_method", "Assigned_property", "Condition", "Condition_relationship", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item", "State_definition"], collections: &["activity", "activity_method", "assigned_property", "condition", "condition_relationship", "location", "managed_resource", "product", "product_category", "product_version", "resource_item", "state_definition", "task_element", "task_method", "task_method_version"], external: true };
static TO_CONSTRAINT_CONTEXT: Target = Target { name: "constraint_context", members: &["Task_element", "Task_method_version"], collections: &["task_element", "task_method_version"], external: true };
static TO_DEFINED_ATTRIBUTES: Target = Target { name: "defined_attributes", members: &["Experience_type", "Qualification_type"], collections: &["experience_type", "qualification_type"], external: true };
static TO_DEFINED_METHODS: Target = Target { name: "defined_methods", members: &["Activity", "Activity_method", "Required_resource"], collections: &["activity", "activity_method", "required_resource", "task_element", "task_method", "task_method_version"], external: true };
static TO_IDENTIFICATION_ITEM: Target = Target { name: "identification_item", members: &["Activity", "Activity_method", "Activity_method_relationship", "Advisory_note", "Applied_activity_method_assignment", "Applied_state_assignment", "Applied_state_definition_assignment", "Assigned_property", "Class", "Condition", "Condition_assignment", "Condition_evaluation", "Condition_evaluation_assignment", "Condition_evaluation_parameter", "Condition_parameter", "Condition_relationship", "Experience_type", "Experience_type_relationship", "Location", "Location_relationship", "Location_representation", "Managed_resource", "Managed_resource_relationship", "Product", "Product_category", "Product_category_assignment", "Product_category_hierarchy", "Product_version", "Qualification_type", "Qualification_type_relationship", "Related_condition_parameter", "Required_resource", "Required_resource_assignment", "Required_resource_relationship", "Required_resource_requirement", "Resource_event", "Resource_event_correspondence_relationship", "Resource_event_relationship", "Resource_item", "Resource_item_assignment", "Resource_item_realization", "Resource_item_relationship", "State", "State_definition", "State_definition_role", "State_role", "Task_element_state_relationship", "Task_method_state_relationship", "Task_objective", "Task_objective_state_relationship", "Type_of_person", "Type_of_person_assignment", "Type_of_person_definition", "Type_of_person_definition_relationship", "Type_of_person_definition_required_attributes_relationship"], collections: &["activity", "activity_method", "activity_method_relationship", "advisory_note", "applied_activity_method_assignment", "applied_state_assignment", "applied_state_definition_assignment", "assigned_property", "class", "condition", "condition_assignment", "condition_evaluation", "condition_evaluation_assignment", "condition_evaluation_parameter", "condition_parameter", "condition_relationship", "experience_type", "experience_type_relationship", "location", "location_relationship", "location_representation", "managed_resource", "managed_resource_relationship", "product", "product_category", "product_category_assignment", "product_category_hierarchy", "product_version", "qualification_type", "qualification_type_relationship", "related_condition_parameter", "required_resource", "required_resource_assignment", "required_resource_relationship", "required_resource_requirement", "resource_event", "resource_event_correspondence_relationship", "resource_event_relationship", "resource_item", "resource_item_assignment", "resource_item_realization", "resource_item_relationship", "state", "state_definition", "state_definition_role", "state_role", "task_element", "task_element_assignment", "task_element_relationship", "task_element_state_relationship", "task_method", "task_method_assignment", "task_method_relationship", "task_method_state_relationship", "task_method_version", "task_method_version_assignment", "task_method_version_relationship", "task_objective", "task_objective_state_relationship", "type_of_person", "type_of_person_assignment", "type_of_person_definition", "type_of_person_definition_relationship", "type_of_person_definition_required_attributes_relationship"], external: true };
static TO_METHOD_OR_METHOD_VERSION: Target = Target { name: "method_or_method_version", members: &["Task_method", "Task_method_version"], collections: &["task_method", "task_method_version"], external: false };
static TO_PRODUCT_BASED_LOCATION_REPRESENTATION: Target = Target { name: "product_based_location_representation", members: &["Product", "Product_version"], collections: &["product", "product_version"], external: true };
static TO_PROPERTY_ASSIGNMENT_SELECT: Target = Target { name: "property_assignment_select", members: &["Activity", "Activity_method", "Activity_method_relationship", "Advisory_note", "Applied_activity_method_assignment", "Applied_state_assignment", "Applied_state_definition_assignment", "Class", "Condition", "Condition_assignment", "Condition_evaluation", "Condition_evaluation_assignment", "Condition_evaluation_parameter", "Condition_parameter", "Condition_relationship", "Experience_type", "Experience_type_relationship", "Location", "Location_relationship", "Location_representation", "Managed_resource", "Managed_resource_relationship", "Product", "Product_category", "Product_category_assignment", "Product_category_hierarchy", "Product_version", "Qualification_type", "Qualification_type_relationship", "Related_condition_parameter", "Required_resource", "Required_resource_assignment", "Required_resource_relationship", "Required_resource_requirement", "Resource_event", "Resource_event_correspondence_relationship", "Resource_event_relationship", "Resource_item", "Resource_item_assignment", "Resource_item_realization", "Resource_item_relationship", "State", "State_definition", "State_definition_role", "State_role", "Task_element_state_relationship", "Task_method_state_relationship", "Task_objective", "Task_objective_state_relationship", "Type_of_person", "Type_of_person_assignment", "Type_of_person_definition", "Type_of_person_definition_relationship", "Type_of_person_definition_required_attributes_relationship"], collections: &["activity", "activity_method", "activity_method_relationship", "advisory_note", "applied_activity_method_assignment", "applied_state_assignment", "applied_state_definition_assignment", "class", "condition", "condition_assignment", "condition_evaluation", "condition_evaluation_assignment", "condition_evaluation_parameter", "condition_parameter", "condition_relationship", "experience_type", "experience_type_relationship", "location", "location_relationship", "location_representation", "managed_resource", "managed_resource_relationship", "product", "product_category", "product_category_assignment", "product_category_hierarchy", "product_version", "qualification_type", "qualification_type_relationship", "related_condition_parameter", "required_resource", "required_resource_assignment", "required_resource_relationship", "required_resource_requirement", "resource_event", "resource_event_correspondence_relationship", "resource_event_relationship", "resource_item", "resource_item_assignment", "resource_item_realization", "resource_item_relationship", "state", "state_definition", "state_definition_role", "state_role", "task_element", "task_element_assignment", "task_element_relationship", "task_element_state_relationship", "task_method", "task_method_assignment", "task_method_relationship", "task_method_state_relationship", "task_method_version", "task_method_version_assignment", "task_method_version_relationship", "task_objective", "task_objective_state_relationship", "type_of_person", "type_of_person_assignment", "type_of_person_definition", "type_of_person_definition_relationship", "type_of_person_definition_required_attributes_relationship"], external: true };
static TO_REQUIRED_RESOURCE_ITEM: Target = Target { name: "required_resource_item", members: &["Activity", "Activity_method", "Applied_activity_method_assignment"], collections: &["activity", "activity_method", "applied_activity_method_assignment", "task_element", "task_element_assignment", "task_method", "task_method_assignment", "task_method_version", "task_method_version_assignment"], external: true };
static TO_RESOURCE_ASSIGNMENT_ITEM: Target = Target { name: "resource_assignment_item", members: &["Location", "Product", "Product_version"], collections: &["location", "product", "product_version"], external: true };
static TO_RESOURCE_ITEM_SELECT: Target = Target { name: "resource_item_select", members: &["Location", "Product", "Product_version", "Type_of_person"], collections: &["location", "product", "product_version", "type_of_person"], external: true };
static TO_RESOURCE_REQUIREMENT_SELECT: Target = Target { name: "resource_requirement_select", members: &["Requirement_version"], collections: &["product_version"], external: true };
static TO_STATE_DEFINITION_OF_ITEM: Target = Target { name: "state_definition_of_item", members: &["Activity", "Activity_method", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item"], collections: &["activity", "activity_method", "location", "managed_resource", "product", "product_category", "product_version", "resource_item", "task_element", "task_method", "task_method_version"], external: true };
static TO_STATE_OF_ITEM: Target = Target { name: "state_of_item", members: &["Activity", "Activity_method", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item"], collections: &["activity", "activity_method", "location", "managed_resource", "product", "product_category", "product_version", "resource_item", "task_element", "task_method", "task_method_version"], external: true };
static TO_STATE_OR_STATE_DEFINITION_SELECT: Target = Target { name: "state_or_state_definition_select", members: &["Applied_state_assignment", "Applied_state_definition_assignment", "State", "State_definition"], collections: &["applied_state_assignment", "applied_state_definition_assignment", "state", "state_definition"], external: false };
static TO_TASK_ITEM: Target = Target { name: "task_item", members: &["Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item"], collections: &["location", "managed_resource", "product", "product_category", "product_version", "resource_item"], external: true };
static TO_TYPE_OF_PERSON_ITEM_SELECT: Target = Target { name: "type_of_person_item_select", members: &["Activity", "Activity_method", "Location", "Managed_resource", "Product", "Product_category", "Product_version", "Resource_item"], collections: &["activity", "activity_method", "location", "managed_resource", "product", "product_category", "product_version", "resource_item", "task_element", "task_method", "task_method_version"], external: true };

static VALUES_OF_VALUE_TYPE: &[(&str, i32)] = &[("VALUE_TYPE_QUANTITY", 1), ("VALUE_TYPE_NUMBER", 2), ("VALUE_TYPE_TEXT", 3), ("VALUE_TYPE_BOOLEAN", 4), ("VALUE_TYPE_TIME", 5)];
static VALUES_OF_LOGICAL: &[(&str, i32)] = &[("LOGICAL_TRUE", 1), ("LOGICAL_FALSE", 2), ("LOGICAL_UNKNOWN", 3)];
static VALUES_OF_EVENT_STATUS: &[(&str, i32)] = &[("EVENT_STATUS_ACTUAL", 1), ("EVENT_STATUS_PLANNED", 2)];
static VALUES_OF_CONTRIBUTION: &[(&str, i32)] = &[("CONTRIBUTION_ISSUED", 1), ("CONTRIBUTION_RECEIVED", 2), ("CONTRIBUTION_INCOMING", 3), ("CONTRIBUTION_PLANNED", 4), ("CONTRIBUTION_ALLOCATED", 5), ("CONTRIBUTION_ISSUE_REVERSED", 6), ("CONTRIBUTION_RECEIPT_REVERSED", 7)];
static VALUES_OF_PLAN_STATE: &[(&str, i32)] = &[("PLAN_STATE_OPEN", 1), ("PLAN_STATE_REALIZED", 2), ("PLAN_STATE_REPLACED", 3), ("PLAN_STATE_CLOSED", 4), ("PLAN_STATE_EXPIRED", 5)];
static VALUES_OF_VERSION_STATE: &[(&str, i32)] = &[("VERSION_STATE_DRAFT", 1), ("VERSION_STATE_RELEASED", 2), ("VERSION_STATE_SUPERSEDED", 3)];
static VALUES_OF_SEVERITY: &[(&str, i32)] = &[("SEVERITY_NOTE", 1), ("SEVERITY_CAUTION", 2), ("SEVERITY_WARNING", 3)];

static FIELDS_OF_REQUIREMENT_SHARE: &[Field] = &[
    Field { name: "requirement", attribute: None, kind: Kind::Reference(&TO_REQUIRED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
];
part!(RequirementShare [requirement quantity]);

static FIELDS_OF_PIN: &[Field] = &[
    Field { name: "reference", attribute: None, kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "revision", attribute: None, kind: Kind::Integer, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
];
part!(Pin [reference revision]);

static FIELDS_OF_TYPED_VALUE: &[Field] = &[
    Field { name: "quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "number", attribute: None, kind: Kind::Decimal, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "text", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "boolean", attribute: None, kind: Kind::Boolean, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
];
part!(TypedValue [quantity number text boolean time]);

static FIELDS_OF_DECLARED_PARAMETER: &[Field] = &[
    Field { name: "name", attribute: None, kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "value_type", attribute: None, kind: Kind::Enum(VALUES_OF_VALUE_TYPE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "unit", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "parameter", attribute: None, kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
];
part!(DeclaredParameter [name value_type unit parameter]);

static FIELDS_OF_CLAUSE: &[Field] = &[
    Field { name: "depth", attribute: None, kind: Kind::Integer, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "text", attribute: None, kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "result", attribute: None, kind: Kind::Enum(VALUES_OF_LOGICAL), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    Field { name: "detail", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
];
part!(Clause [depth text result detail]);

pub static ACTIVITY: EntityType = EntityType {
    name: "Activity",
    field_name: "activity",
    number: 1,
    collection: "activity",
    owner: Some(Service::Task),
    lineage: &["Activity"],
    history: false,
    empty: || Entity::Activity(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "chosen_method", attribute: Some("chosen_method"), kind: Kind::Reference(&TO_ACTIVITY_METHOD), list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "subject", attribute: None, kind: Kind::Reference(&TO_ACTIVITY_METHOD_ITEM), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "location", attribute: None, kind: Kind::Reference(&TO_LOCATION), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "cancelled", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "versions", attribute: None, kind: Kind::Reference(&TO_TASK_METHOD_VERSION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static ACTIVITY_METHOD: EntityType = EntityType {
    name: "Activity_method",
    field_name: "activity_method",
    number: 2,
    collection: "activity_method",
    owner: Some(Service::Task),
    lineage: &["Activity_method"],
    history: false,
    empty: || Entity::ActivityMethod(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static ACTIVITY_METHOD_RELATIONSHIP: EntityType = EntityType {
    name: "Activity_method_relationship",
    field_name: "activity_method_relationship",
    number: 3,
    collection: "activity_method_relationship",
    owner: Some(Service::Task),
    lineage: &["Activity_method_relationship"],
    history: false,
    empty: || Entity::ActivityMethodRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_method", attribute: Some("relating_method"), kind: Kind::Reference(&TO_ACTIVITY_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_method", attribute: Some("related_method"), kind: Kind::Reference(&TO_ACTIVITY_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static ADVISORY_NOTE: EntityType = EntityType {
    name: "Advisory_note",
    field_name: "advisory_note",
    number: 4,
    collection: "advisory_note",
    owner: Some(Service::Task),
    lineage: &["Advisory_note"],
    history: false,
    empty: || Entity::AdvisoryNote(Default::default()),
    fields: &[
        Field { name: "advisory", attribute: Some("advisory"), kind: Kind::Reference(&TO_ADVISORY_TASK_STEP), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "applies_to", attribute: Some("applies_to"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static ADVISORY_TASK_STEP: EntityType = EntityType {
    name: "Advisory_task_step",
    field_name: "advisory_task_step",
    number: 5,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Task_step", "Advisory_task_step"],
    history: false,
    empty: || Entity::AdvisoryTaskStep(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "step_text", attribute: Some("step_text"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "severity", attribute: None, kind: Kind::Enum(VALUES_OF_SEVERITY), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static APPLIED_ACTIVITY_METHOD_ASSIGNMENT: EntityType = EntityType {
    name: "Applied_activity_method_assignment",
    field_name: "applied_activity_method_assignment",
    number: 6,
    collection: "applied_activity_method_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_activity_method_assignment"],
    history: false,
    empty: || Entity::AppliedActivityMethodAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_activity_method", attribute: Some("assigned_activity_method"), kind: Kind::Reference(&TO_ACTIVITY_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_ACTIVITY_METHOD_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static APPLIED_STATE_ASSIGNMENT: EntityType = EntityType {
    name: "Applied_state_assignment",
    field_name: "applied_state_assignment",
    number: 7,
    collection: "applied_state_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_state_assignment"],
    history: false,
    empty: || Entity::AppliedStateAssignment(Default::default()),
    fields: &[
        Field { name: "described_state", attribute: Some("described_state"), kind: Kind::Reference(&TO_STATE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "assigned_to", attribute: Some("assigned_to"), kind: Kind::Reference(&TO_STATE_OF_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Reference(&TO_STATE_ROLE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static APPLIED_STATE_DEFINITION_ASSIGNMENT: EntityType = EntityType {
    name: "Applied_state_definition_assignment",
    field_name: "applied_state_definition_assignment",
    number: 8,
    collection: "applied_state_definition_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_state_definition_assignment"],
    history: false,
    empty: || Entity::AppliedStateDefinitionAssignment(Default::default()),
    fields: &[
        Field { name: "described_state_definition", attribute: Some("described_state_definition"), kind: Kind::Reference(&TO_STATE_DEFINITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "assigned_to", attribute: Some("assigned_to"), kind: Kind::Reference(&TO_STATE_DEFINITION_OF_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Reference(&TO_STATE_DEFINITION_ROLE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static ASSIGNED_PROPERTY: EntityType = EntityType {
    name: "Assigned_property",
    field_name: "assigned_property",
    number: 9,
    collection: "assigned_property",
    owner: None,
    lineage: &["Assigned_property"],
    history: false,
    empty: || Entity::AssignedProperty(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "described_element", attribute: Some("described_element"), kind: Kind::Reference(&TO_PROPERTY_ASSIGNMENT_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: true },
        Field { name: "value", attribute: None, kind: Kind::Choice(FIELDS_OF_TYPED_VALUE), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "minimum", attribute: None, kind: Kind::Choice(FIELDS_OF_TYPED_VALUE), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "maximum", attribute: None, kind: Kind::Choice(FIELDS_OF_TYPED_VALUE), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CLASS: EntityType = EntityType {
    name: "Class",
    field_name: "class",
    number: 10,
    collection: "class",
    owner: Some(Service::Catalog),
    lineage: &["Class"],
    history: false,
    empty: || Entity::Class(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "parent", attribute: None, kind: Kind::Reference(&TO_CLASS), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CLASSIFICATION_ASSIGNMENT: EntityType = EntityType {
    name: "Classification_assignment",
    field_name: "classification_assignment",
    number: 11,
    collection: "classification_assignment",
    owner: None,
    lineage: &["Classification_assignment"],
    history: false,
    empty: || Entity::ClassificationAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_class", attribute: Some("assigned_class"), kind: Kind::Reference(&TO_CLASS), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_CLASSIFICATION_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: true },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONCURRENT_ELEMENTS: EntityType = EntityType {
    name: "Concurrent_elements",
    field_name: "concurrent_elements",
    number: 12,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Concurrent_elements"],
    history: false,
    empty: || Entity::ConcurrentElements(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "elements", attribute: Some("elements"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: Some(Bounds { min: 2, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONDITION: EntityType = EntityType {
    name: "Condition",
    field_name: "condition",
    number: 13,
    collection: "condition",
    owner: Some(Service::Condition),
    lineage: &["Condition"],
    history: false,
    empty: || Entity::Condition(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "expression", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "parameters", attribute: None, kind: Kind::Part(FIELDS_OF_DECLARED_PARAMETER), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "uses", attribute: None, kind: Kind::Reference(&TO_CONDITION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static CONDITION_ASSIGNMENT: EntityType = EntityType {
    name: "Condition_assignment",
    field_name: "condition_assignment",
    number: 14,
    collection: "condition_assignment",
    owner: Some(Service::Condition),
    lineage: &["Condition_assignment"],
    history: false,
    empty: || Entity::ConditionAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_condition", attribute: Some("assigned_condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_CONDITION_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONDITION_EVALUATION: EntityType = EntityType {
    name: "Condition_evaluation",
    field_name: "condition_evaluation",
    number: 15,
    collection: "condition_evaluation",
    owner: Some(Service::Condition),
    lineage: &["Condition_evaluation"],
    history: true,
    empty: || Entity::ConditionEvaluation(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "result", attribute: Some("result"), kind: Kind::Enum(VALUES_OF_LOGICAL), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: Some("condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "condition_revision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "explanation", attribute: None, kind: Kind::Part(FIELDS_OF_CLAUSE), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "missing", attribute: None, kind: Kind::Text, list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static CONDITION_EVALUATION_ASSIGNMENT: EntityType = EntityType {
    name: "Condition_evaluation_assignment",
    field_name: "condition_evaluation_assignment",
    number: 16,
    collection: "condition_evaluation_assignment",
    owner: Some(Service::Condition),
    lineage: &["Condition_evaluation_assignment"],
    history: true,
    empty: || Entity::ConditionEvaluationAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_condition_evaluation", attribute: Some("assigned_condition_evaluation"), kind: Kind::Reference(&TO_CONDITION_EVALUATION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_CONDITION_EVALUATION_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "condition_revision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "result", attribute: None, kind: Kind::Enum(VALUES_OF_LOGICAL), list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static CONDITION_EVALUATION_PARAMETER: EntityType = EntityType {
    name: "Condition_evaluation_parameter",
    field_name: "condition_evaluation_parameter",
    number: 17,
    collection: "condition_evaluation_parameter",
    owner: Some(Service::Condition),
    lineage: &["Condition_evaluation_parameter"],
    history: true,
    empty: || Entity::ConditionEvaluationParameter(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition_evaluation", attribute: Some("condition_evaluation"), kind: Kind::Reference(&TO_CONDITION_EVALUATION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "evaluation_parameter", attribute: Some("evaluation_parameter"), kind: Kind::Reference(&TO_CONDITION_EVALUATION_PARAMETER_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "value", attribute: None, kind: Kind::Choice(FIELDS_OF_TYPED_VALUE), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONDITION_PARAMETER: EntityType = EntityType {
    name: "Condition_parameter",
    field_name: "condition_parameter",
    number: 18,
    collection: "condition_parameter",
    owner: Some(Service::Condition),
    lineage: &["Condition_parameter"],
    history: false,
    empty: || Entity::ConditionParameter(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: Some("condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "parameter", attribute: Some("parameter"), kind: Kind::Reference(&TO_CONDITION_PARAMETER_ITEM), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "value_type", attribute: None, kind: Kind::Enum(VALUES_OF_VALUE_TYPE), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "unit", attribute: None, kind: Kind::Unit, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONDITION_RELATIONSHIP: EntityType = EntityType {
    name: "Condition_relationship",
    field_name: "condition_relationship",
    number: 19,
    collection: "condition_relationship",
    owner: Some(Service::Condition),
    lineage: &["Condition_relationship"],
    history: false,
    empty: || Entity::ConditionRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_condition", attribute: Some("relating_condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_condition", attribute: Some("related_condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static CONVERSION_BASED_UNIT: EntityType = EntityType {
    name: "Conversion_based_unit",
    field_name: "conversion_based_unit",
    number: 91,
    collection: "unit",
    owner: Some(Service::Catalog),
    lineage: &["Unit", "Conversion_based_unit"],
    history: false,
    empty: || Entity::ConversionBasedUnit(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "si_unit", attribute: Some("si_unit"), kind: Kind::Boolean, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "conversion_factor", attribute: Some("conversion_factor"), kind: Kind::Quantity, list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "item", attribute: None, kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "standard_factor", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static DECISION_POINT: EntityType = EntityType {
    name: "Decision_point",
    field_name: "decision_point",
    number: 20,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Decision_point"],
    history: false,
    empty: || Entity::DecisionPoint(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: Some("condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "true_case_element", attribute: Some("true_case_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "false_case_element", attribute: Some("false_case_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "unknown_case_element", attribute: Some("unknown_case_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static DECREASING_RESOURCE_EVENT: EntityType = EntityType {
    name: "Decreasing_resource_event",
    field_name: "decreasing_resource_event",
    number: 21,
    collection: "resource_event",
    owner: Some(Service::Resource),
    lineage: &["Resource_event", "Decreasing_resource_event"],
    history: true,
    empty: || Entity::DecreasingResourceEvent(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: Some("quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resource", attribute: Some("resource"), kind: Kind::Reference(&TO_MANAGED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "status", attribute: None, kind: Kind::Enum(VALUES_OF_EVENT_STATUS), list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "requirements", attribute: None, kind: Kind::Part(FIELDS_OF_REQUIREMENT_SHARE), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "realizes", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "replaces", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "closes", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "reverses", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "counterpart", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "counted", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "allocation", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "expire_time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "requirement_revision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "corrects", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "plan_state", attribute: None, kind: Kind::Enum(VALUES_OF_PLAN_STATE), list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "open_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "line_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "on_hand", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "item", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "location", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static ELEMENT_CONSTRAINT: EntityType = EntityType {
    name: "Element_constraint",
    field_name: "element_constraint",
    number: 22,
    collection: "task_element_relationship",
    owner: Some(Service::Task),
    lineage: &["Activity_method_relationship", "Task_element_relationship", "Element_constraint"],
    history: false,
    empty: || Entity::ElementConstraint(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_method", attribute: Some("relating_method"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_method", attribute: Some("related_method"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "applies_in", attribute: Some("applies_in"), kind: Kind::Reference(&TO_CONSTRAINT_CONTEXT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "minimum_wait", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "maximum_wait", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static END_TASK: EntityType = EntityType {
    name: "End_task",
    field_name: "end_task",
    number: 23,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "End_task"],
    history: false,
    empty: || Entity::EndTask(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static EXIT_LOOP: EntityType = EntityType {
    name: "Exit_loop",
    field_name: "exit_loop",
    number: 24,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Exit_loop"],
    history: false,
    empty: || Entity::ExitLoop(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static EXPERIENCE_TYPE: EntityType = EntityType {
    name: "Experience_type",
    field_name: "experience_type",
    number: 25,
    collection: "experience_type",
    owner: Some(Service::Personnel),
    lineage: &["Experience_type"],
    history: false,
    empty: || Entity::ExperienceType(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consists_of", attribute: Some("consists_of"), kind: Kind::Reference(&TO_DEFINED_METHODS), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static EXPERIENCE_TYPE_RELATIONSHIP: EntityType = EntityType {
    name: "Experience_type_relationship",
    field_name: "experience_type_relationship",
    number: 26,
    collection: "experience_type_relationship",
    owner: Some(Service::Personnel),
    lineage: &["Experience_type_relationship"],
    history: false,
    empty: || Entity::ExperienceTypeRelationship(Default::default()),
    fields: &[
        Field { name: "compound_experience", attribute: Some("compound_experience"), kind: Kind::Reference(&TO_EXPERIENCE_TYPE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "component_experience", attribute: Some("component_experience"), kind: Kind::Reference(&TO_EXPERIENCE_TYPE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "minimum", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static IDENTIFICATION_ASSIGNMENT: EntityType = EntityType {
    name: "Identification_assignment",
    field_name: "identification_assignment",
    number: 27,
    collection: "identification_assignment",
    owner: None,
    lineage: &["Identification_assignment"],
    history: false,
    empty: || Entity::IdentificationAssignment(Default::default()),
    fields: &[
        Field { name: "identifier", attribute: Some("identifier"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_IDENTIFICATION_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: true },
    ],
};

pub static INCREASING_RESOURCE_EVENT: EntityType = EntityType {
    name: "Increasing_resource_event",
    field_name: "increasing_resource_event",
    number: 28,
    collection: "resource_event",
    owner: Some(Service::Resource),
    lineage: &["Resource_event", "Increasing_resource_event"],
    history: true,
    empty: || Entity::IncreasingResourceEvent(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: Some("quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resource", attribute: Some("resource"), kind: Kind::Reference(&TO_MANAGED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "status", attribute: None, kind: Kind::Enum(VALUES_OF_EVENT_STATUS), list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "requirements", attribute: None, kind: Kind::Part(FIELDS_OF_REQUIREMENT_SHARE), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "realizes", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "replaces", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "closes", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "reverses", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "counterpart", attribute: None, kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "counted", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "allocation", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "expire_time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "requirement_revision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "corrects", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "plan_state", attribute: None, kind: Kind::Enum(VALUES_OF_PLAN_STATE), list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "open_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "line_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "on_hand", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "item", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "location", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static LOCATION: EntityType = EntityType {
    name: "Location",
    field_name: "location",
    number: 29,
    collection: "location",
    owner: Some(Service::Catalog),
    lineage: &["Location"],
    history: false,
    empty: || Entity::Location(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "alternative_location_representations", attribute: Some("alternative_location_representations"), kind: Kind::Reference(&TO_LOCATION_REPRESENTATION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "parent", attribute: None, kind: Kind::Reference(&TO_LOCATION), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static LOCATION_RELATIONSHIP: EntityType = EntityType {
    name: "Location_relationship",
    field_name: "location_relationship",
    number: 30,
    collection: "location_relationship",
    owner: Some(Service::Catalog),
    lineage: &["Location_relationship"],
    history: false,
    empty: || Entity::LocationRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_LOCATION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_LOCATION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static LOOPING_ELEMENT: EntityType = EntityType {
    name: "Looping_element",
    field_name: "looping_element",
    number: 31,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Looping_element"],
    history: false,
    empty: || Entity::LoopingElement(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "repeated_element", attribute: Some("repeated_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static MANAGED_RESOURCE_BY_REFERENCE: EntityType = EntityType {
    name: "Managed_resource_by_reference",
    field_name: "managed_resource_by_reference",
    number: 32,
    collection: "managed_resource",
    owner: Some(Service::Resource),
    lineage: &["Managed_resource", "Managed_resource_by_reference"],
    history: false,
    empty: || Entity::ManagedResourceByReference(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: Some("quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_ITEM_SELECT), list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "location", attribute: None, kind: Kind::Reference(&TO_LOCATION), list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "unit", attribute: None, kind: Kind::Unit, list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "allow_negative", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "lot", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "serial_number", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "expire_time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "precision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static MANAGED_RESOURCE_BY_RESOURCE_ITEM: EntityType = EntityType {
    name: "Managed_resource_by_resource_item",
    field_name: "managed_resource_by_resource_item",
    number: 33,
    collection: "managed_resource",
    owner: Some(Service::Resource),
    lineage: &["Managed_resource", "Managed_resource_by_resource_item"],
    history: false,
    empty: || Entity::ManagedResourceByResourceItem(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: Some("quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "location", attribute: None, kind: Kind::Reference(&TO_LOCATION), list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "unit", attribute: None, kind: Kind::Unit, list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "allow_negative", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "lot", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "serial_number", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "expire_time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "precision", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static MANAGED_RESOURCE_RELATIONSHIP: EntityType = EntityType {
    name: "Managed_resource_relationship",
    field_name: "managed_resource_relationship",
    number: 34,
    collection: "managed_resource_relationship",
    owner: Some(Service::Resource),
    lineage: &["Managed_resource_relationship"],
    history: false,
    empty: || Entity::ManagedResourceRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_MANAGED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_MANAGED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT: EntityType = EntityType {
    name: "Product",
    field_name: "product",
    number: 35,
    collection: "product",
    owner: Some(Service::Catalog),
    lineage: &["Product"],
    history: false,
    empty: || Entity::Product(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT_BASED_LOCATION_IDENTIFICATION: EntityType = EntityType {
    name: "Product_based_location_identification",
    field_name: "product_based_location_identification",
    number: 36,
    collection: "location_representation",
    owner: Some(Service::Catalog),
    lineage: &["Location_representation", "Product_based_location_identification"],
    history: false,
    empty: || Entity::ProductBasedLocationIdentification(Default::default()),
    fields: &[
        Field { name: "location_identification", attribute: Some("location_identification"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "location_name", attribute: Some("location_name"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "referenced_product", attribute: Some("referenced_product"), kind: Kind::Reference(&TO_PRODUCT_BASED_LOCATION_REPRESENTATION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT_CATEGORY: EntityType = EntityType {
    name: "Product_category",
    field_name: "product_category",
    number: 37,
    collection: "product_category",
    owner: Some(Service::Catalog),
    lineage: &["Product_category"],
    history: false,
    empty: || Entity::ProductCategory(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT_CATEGORY_ASSIGNMENT: EntityType = EntityType {
    name: "Product_category_assignment",
    field_name: "product_category_assignment",
    number: 38,
    collection: "product_category_assignment",
    owner: Some(Service::Catalog),
    lineage: &["Product_category_assignment"],
    history: false,
    empty: || Entity::ProductCategoryAssignment(Default::default()),
    fields: &[
        Field { name: "category", attribute: Some("category"), kind: Kind::Reference(&TO_PRODUCT_CATEGORY), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "products", attribute: Some("products"), kind: Kind::Reference(&TO_PRODUCT), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT_CATEGORY_HIERARCHY: EntityType = EntityType {
    name: "Product_category_hierarchy",
    field_name: "product_category_hierarchy",
    number: 39,
    collection: "product_category_hierarchy",
    owner: Some(Service::Catalog),
    lineage: &["Product_category_hierarchy"],
    history: false,
    empty: || Entity::ProductCategoryHierarchy(Default::default()),
    fields: &[
        Field { name: "super_category", attribute: Some("super_category"), kind: Kind::Reference(&TO_PRODUCT_CATEGORY), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "sub_category", attribute: Some("sub_category"), kind: Kind::Reference(&TO_PRODUCT_CATEGORY), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static PRODUCT_VERSION: EntityType = EntityType {
    name: "Product_version",
    field_name: "product_version",
    number: 40,
    collection: "product_version",
    owner: Some(Service::Catalog),
    lineage: &["Product_version"],
    history: false,
    empty: || Entity::ProductVersion(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "of_product", attribute: Some("of_product"), kind: Kind::Reference(&TO_PRODUCT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static QUALIFICATION_TYPE: EntityType = EntityType {
    name: "Qualification_type",
    field_name: "qualification_type",
    number: 41,
    collection: "qualification_type",
    owner: Some(Service::Personnel),
    lineage: &["Qualification_type"],
    history: false,
    empty: || Entity::QualificationType(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static QUALIFICATION_TYPE_RELATIONSHIP: EntityType = EntityType {
    name: "Qualification_type_relationship",
    field_name: "qualification_type_relationship",
    number: 42,
    collection: "qualification_type_relationship",
    owner: Some(Service::Personnel),
    lineage: &["Qualification_type_relationship"],
    history: false,
    empty: || Entity::QualificationTypeRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_QUALIFICATION_TYPE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_QUALIFICATION_TYPE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RELATED_CONDITION_PARAMETER: EntityType = EntityType {
    name: "Related_condition_parameter",
    field_name: "related_condition_parameter",
    number: 43,
    collection: "related_condition_parameter",
    owner: Some(Service::Condition),
    lineage: &["Related_condition_parameter"],
    history: true,
    empty: || Entity::RelatedConditionParameter(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition_evaluation_parameter", attribute: Some("conditon_evaluation_parameter"), kind: Kind::Reference(&TO_CONDITION_EVALUATION_PARAMETER), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition_parameter", attribute: Some("condition_parameter"), kind: Kind::Reference(&TO_CONDITION_PARAMETER), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REPEAT_COUNT: EntityType = EntityType {
    name: "Repeat_count",
    field_name: "repeat_count",
    number: 44,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Looping_element", "Repeat_count"],
    history: false,
    empty: || Entity::RepeatCount(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "repeated_element", attribute: Some("repeated_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "count", attribute: Some("count"), kind: Kind::Integer, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REPEAT_UNTIL: EntityType = EntityType {
    name: "Repeat_until",
    field_name: "repeat_until",
    number: 45,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Looping_element", "Repeat_until"],
    history: false,
    empty: || Entity::RepeatUntil(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "repeated_element", attribute: Some("repeated_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: Some("condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REPEAT_WHILE: EntityType = EntityType {
    name: "Repeat_while",
    field_name: "repeat_while",
    number: 46,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Looping_element", "Repeat_while"],
    history: false,
    empty: || Entity::RepeatWhile(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "repeated_element", attribute: Some("repeated_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "condition", attribute: Some("condition"), kind: Kind::Reference(&TO_CONDITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_ASSIGNMENT: EntityType = EntityType {
    name: "Required_resource_assignment",
    field_name: "required_resource_assignment",
    number: 47,
    collection: "required_resource_assignment",
    owner: Some(Service::Task),
    lineage: &["Required_resource_assignment"],
    history: false,
    empty: || Entity::RequiredResourceAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_resource", attribute: Some("assigned_resource"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_BY_REFERENCE: EntityType = EntityType {
    name: "Required_resource_by_reference",
    field_name: "required_resource_by_reference",
    number: 48,
    collection: "required_resource",
    owner: Some(Service::Task),
    lineage: &["Required_resource", "Required_resource_by_reference"],
    history: false,
    empty: || Entity::RequiredResourceByReference(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "required_quantity", attribute: Some("required_quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_ITEM_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "reused", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_BY_REQUIREMENT: EntityType = EntityType {
    name: "Required_resource_by_requirement",
    field_name: "required_resource_by_requirement",
    number: 49,
    collection: "required_resource",
    owner: Some(Service::Task),
    lineage: &["Required_resource", "Required_resource_by_requirement"],
    history: false,
    empty: || Entity::RequiredResourceByRequirement(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "required_quantity", attribute: Some("required_quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "reused", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_BY_RESOURCE_ITEM: EntityType = EntityType {
    name: "Required_resource_by_resource_item",
    field_name: "required_resource_by_resource_item",
    number: 50,
    collection: "required_resource",
    owner: Some(Service::Task),
    lineage: &["Required_resource", "Required_resource_by_resource_item"],
    history: false,
    empty: || Entity::RequiredResourceByResourceItem(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "required_quantity", attribute: Some("required_quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resource_item", attribute: Some("resource_item"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "reused", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_RELATIONSHIP: EntityType = EntityType {
    name: "Required_resource_relationship",
    field_name: "required_resource_relationship",
    number: 51,
    collection: "required_resource_relationship",
    owner: Some(Service::Task),
    lineage: &["Required_resource_relationship"],
    history: false,
    empty: || Entity::RequiredResourceRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIRED_RESOURCE_REQUIREMENT: EntityType = EntityType {
    name: "Required_resource_requirement",
    field_name: "required_resource_requirement",
    number: 52,
    collection: "required_resource_requirement",
    owner: Some(Service::Task),
    lineage: &["Required_resource_requirement"],
    history: false,
    empty: || Entity::RequiredResourceRequirement(Default::default()),
    fields: &[
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_REQUIREMENT_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resource_requirement", attribute: Some("resource_requirement"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE_BY_REQUIREMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIREMENT: EntityType = EntityType {
    name: "Requirement",
    field_name: "requirement",
    number: 53,
    collection: "product",
    owner: Some(Service::Catalog),
    lineage: &["Product", "Requirement"],
    history: false,
    empty: || Entity::Requirement(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static REQUIREMENT_VERSION: EntityType = EntityType {
    name: "Requirement_version",
    field_name: "requirement_version",
    number: 54,
    collection: "product_version",
    owner: Some(Service::Catalog),
    lineage: &["Product_version", "Requirement_version"],
    history: false,
    empty: || Entity::RequirementVersion(Default::default()),
    fields: &[
        Field { name: "id", attribute: Some("id"), kind: Kind::Text, list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "of_product", attribute: Some("of_product"), kind: Kind::Reference(&TO_REQUIREMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP: EntityType = EntityType {
    name: "Resource_event_correspondence_relationship",
    field_name: "resource_event_correspondence_relationship",
    number: 55,
    collection: "resource_event_correspondence_relationship",
    owner: Some(Service::Resource),
    lineage: &["Resource_event_correspondence_relationship"],
    history: true,
    empty: || Entity::ResourceEventCorrespondenceRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_REQUIRED_RESOURCE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "contribution", attribute: None, kind: Kind::Enum(VALUES_OF_CONTRIBUTION), list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "line_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "resource", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "realized_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "open_quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static RESOURCE_EVENT_RELATIONSHIP: EntityType = EntityType {
    name: "Resource_event_relationship",
    field_name: "resource_event_relationship",
    number: 56,
    collection: "resource_event_relationship",
    owner: Some(Service::Resource),
    lineage: &["Resource_event_relationship"],
    history: true,
    empty: || Entity::ResourceEventRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_RESOURCE_EVENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static RESOURCE_GROUP_RELATIONSHIP: EntityType = EntityType {
    name: "Resource_group_relationship",
    field_name: "resource_group_relationship",
    number: 57,
    collection: "resource_item_relationship",
    owner: Some(Service::Catalog),
    lineage: &["Resource_item_relationship", "Resource_group_relationship"],
    history: false,
    empty: || Entity::ResourceGroupRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "quantity", attribute: Some("quantity"), kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RESOURCE_ITEM: EntityType = EntityType {
    name: "Resource_item",
    field_name: "resource_item",
    number: 58,
    collection: "resource_item",
    owner: Some(Service::Catalog),
    lineage: &["Resource_item"],
    history: false,
    empty: || Entity::ResourceItem(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RESOURCE_ITEM_ASSIGNMENT: EntityType = EntityType {
    name: "Resource_item_assignment",
    field_name: "resource_item_assignment",
    number: 59,
    collection: "resource_item_assignment",
    owner: Some(Service::Catalog),
    lineage: &["Resource_item_assignment"],
    history: false,
    empty: || Entity::ResourceItemAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_resource", attribute: Some("assigned_resource"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_ASSIGNMENT_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RESOURCE_ITEM_REALIZATION: EntityType = EntityType {
    name: "Resource_item_realization",
    field_name: "resource_item_realization",
    number: 60,
    collection: "resource_item_realization",
    owner: Some(Service::Catalog),
    lineage: &["Resource_item_realization"],
    history: false,
    empty: || Entity::ResourceItemRealization(Default::default()),
    fields: &[
        Field { name: "item", attribute: Some("item"), kind: Kind::Reference(&TO_RESOURCE_ITEM_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resource_item", attribute: Some("resource_item"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static RESOURCE_ITEM_RELATIONSHIP: EntityType = EntityType {
    name: "Resource_item_relationship",
    field_name: "resource_item_relationship",
    number: 61,
    collection: "resource_item_relationship",
    owner: Some(Service::Catalog),
    lineage: &["Resource_item_relationship"],
    history: false,
    empty: || Entity::ResourceItemRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_RESOURCE_ITEM), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static SIMULTANEOUS_ELEMENTS: EntityType = EntityType {
    name: "Simultaneous_elements",
    field_name: "simultaneous_elements",
    number: 62,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Concurrent_elements", "Simultaneous_elements"],
    history: false,
    empty: || Entity::SimultaneousElements(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "elements", attribute: Some("elements"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: Some(Bounds { min: 2, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static START_TASK: EntityType = EntityType {
    name: "Start_task",
    field_name: "start_task",
    number: 63,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Start_task"],
    history: false,
    empty: || Entity::StartTask(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE: EntityType = EntityType {
    name: "State",
    field_name: "state",
    number: 64,
    collection: "state",
    owner: Some(Service::Task),
    lineage: &["State"],
    history: false,
    empty: || Entity::State(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "definition", attribute: None, kind: Kind::Reference(&TO_STATE_DEFINITION), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE_DEFINITION: EntityType = EntityType {
    name: "State_definition",
    field_name: "state_definition",
    number: 65,
    collection: "state_definition",
    owner: Some(Service::Task),
    lineage: &["State_definition"],
    history: false,
    empty: || Entity::StateDefinition(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE_DEFINITION_ROLE: EntityType = EntityType {
    name: "State_definition_role",
    field_name: "state_definition_role",
    number: 66,
    collection: "state_definition_role",
    owner: Some(Service::Task),
    lineage: &["State_definition_role"],
    history: false,
    empty: || Entity::StateDefinitionRole(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE_OBSERVED: EntityType = EntityType {
    name: "State_observed",
    field_name: "state_observed",
    number: 67,
    collection: "state",
    owner: Some(Service::Task),
    lineage: &["State", "State_observed"],
    history: false,
    empty: || Entity::StateObserved(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "definition", attribute: None, kind: Kind::Reference(&TO_STATE_DEFINITION), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE_PREDICTED: EntityType = EntityType {
    name: "State_predicted",
    field_name: "state_predicted",
    number: 68,
    collection: "state",
    owner: Some(Service::Task),
    lineage: &["State", "State_predicted"],
    history: false,
    empty: || Entity::StatePredicted(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "definition", attribute: None, kind: Kind::Reference(&TO_STATE_DEFINITION), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static STATE_ROLE: EntityType = EntityType {
    name: "State_role",
    field_name: "state_role",
    number: 69,
    collection: "state_role",
    owner: Some(Service::Task),
    lineage: &["State_role"],
    history: false,
    empty: || Entity::StateRole(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_ELEMENT_ASSIGNMENT: EntityType = EntityType {
    name: "Task_element_assignment",
    field_name: "task_element_assignment",
    number: 70,
    collection: "task_element_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_activity_method_assignment", "Task_element_assignment"],
    history: false,
    empty: || Entity::TaskElementAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_task_element", attribute: Some("assigned_task_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_TASK_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_ELEMENT_LEVELS: EntityType = EntityType {
    name: "Task_element_levels",
    field_name: "task_element_levels",
    number: 71,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Task_element_levels"],
    history: false,
    empty: || Entity::TaskElementLevels(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "alternatives", attribute: Some("alternatives"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: Some(Bounds { min: 2, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_ELEMENT_RELATIONSHIP: EntityType = EntityType {
    name: "Task_element_relationship",
    field_name: "task_element_relationship",
    number: 72,
    collection: "task_element_relationship",
    owner: Some(Service::Task),
    lineage: &["Activity_method_relationship", "Task_element_relationship"],
    history: false,
    empty: || Entity::TaskElementRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_method", attribute: Some("relating_method"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_method", attribute: Some("related_method"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_ELEMENT_SEQUENCE: EntityType = EntityType {
    name: "Task_element_sequence",
    field_name: "task_element_sequence",
    number: 73,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Structured_task_element", "Task_element_sequence"],
    history: false,
    empty: || Entity::TaskElementSequence(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "elements", attribute: Some("elements"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: Some(Bounds { min: 2, max: None, unique: false, ordered: true }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "headed", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_ELEMENT_STATE_RELATIONSHIP: EntityType = EntityType {
    name: "Task_element_state_relationship",
    field_name: "task_element_state_relationship",
    number: 74,
    collection: "task_element_state_relationship",
    owner: Some(Service::Task),
    lineage: &["Task_element_state_relationship"],
    history: false,
    empty: || Entity::TaskElementStateRelationship(Default::default()),
    fields: &[
        Field { name: "state", attribute: Some("state"), kind: Kind::Reference(&TO_STATE_OR_STATE_DEFINITION_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "task_element", attribute: Some("task_element"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resulting", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_INVOCATION: EntityType = EntityType {
    name: "Task_invocation",
    field_name: "task_invocation",
    number: 75,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Task_invocation"],
    history: false,
    empty: || Entity::TaskInvocation(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "task_method", attribute: Some("task_method"), kind: Kind::Reference(&TO_METHOD_OR_METHOD_VERSION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_METHOD: EntityType = EntityType {
    name: "Task_method",
    field_name: "task_method",
    number: 76,
    collection: "task_method",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_method"],
    history: false,
    empty: || Entity::TaskMethod(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "objective", attribute: Some("objective"), kind: Kind::Reference(&TO_TASK_OBJECTIVE), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "current_version", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static TASK_METHOD_ASSIGNMENT: EntityType = EntityType {
    name: "Task_method_assignment",
    field_name: "task_method_assignment",
    number: 77,
    collection: "task_method_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_activity_method_assignment", "Task_method_assignment"],
    history: false,
    empty: || Entity::TaskMethodAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_activity_method", attribute: Some("assigned_activity_method"), kind: Kind::Reference(&TO_TASK_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_TASK_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_METHOD_RELATIONSHIP: EntityType = EntityType {
    name: "Task_method_relationship",
    field_name: "task_method_relationship",
    number: 78,
    collection: "task_method_relationship",
    owner: Some(Service::Task),
    lineage: &["Activity_method_relationship", "Task_method_relationship"],
    history: false,
    empty: || Entity::TaskMethodRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_method", attribute: Some("relating_method"), kind: Kind::Reference(&TO_TASK_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_method", attribute: Some("related_method"), kind: Kind::Reference(&TO_TASK_METHOD), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_METHOD_STATE_RELATIONSHIP: EntityType = EntityType {
    name: "Task_method_state_relationship",
    field_name: "task_method_state_relationship",
    number: 79,
    collection: "task_method_state_relationship",
    owner: Some(Service::Task),
    lineage: &["Task_method_state_relationship"],
    history: false,
    empty: || Entity::TaskMethodStateRelationship(Default::default()),
    fields: &[
        Field { name: "state", attribute: Some("state"), kind: Kind::Reference(&TO_STATE_OR_STATE_DEFINITION_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "task_method", attribute: Some("task_method"), kind: Kind::Reference(&TO_TASK_METHOD_VERSION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "resulting", attribute: None, kind: Kind::Flag, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_METHOD_VERSION: EntityType = EntityType {
    name: "Task_method_version",
    field_name: "task_method_version",
    number: 80,
    collection: "task_method_version",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_method_version"],
    history: false,
    empty: || Entity::TaskMethodVersion(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "content", attribute: Some("content"), kind: Kind::Reference(&TO_TASK_ELEMENT), list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "of_task_method", attribute: Some("of_task_method"), kind: Kind::Reference(&TO_TASK_METHOD), list: None, required: true, defaulted: false, access: Access::Immutable, local: false },
        Field { name: "state", attribute: None, kind: Kind::Enum(VALUES_OF_VERSION_STATE), list: None, required: false, defaulted: true, access: Access::Mutable, local: false },
        Field { name: "advice", attribute: None, kind: Kind::Reference(&TO_ADVISORY_TASK_STEP), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "preconditions", attribute: None, kind: Kind::Reference(&TO_CONDITION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "postconditions", attribute: None, kind: Kind::Reference(&TO_CONDITION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "release_time", attribute: None, kind: Kind::Time, list: None, required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "pins", attribute: None, kind: Kind::Part(FIELDS_OF_PIN), list: Some(Bounds { min: 0, max: None, unique: false, ordered: true }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
        Field { name: "invokes", attribute: None, kind: Kind::Reference(&TO_METHOD_OR_METHOD_VERSION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::OutputOnly, local: false },
    ],
};

pub static TASK_METHOD_VERSION_ASSIGNMENT: EntityType = EntityType {
    name: "Task_method_version_assignment",
    field_name: "task_method_version_assignment",
    number: 81,
    collection: "task_method_version_assignment",
    owner: Some(Service::Task),
    lineage: &["Applied_activity_method_assignment", "Task_method_version_assignment"],
    history: false,
    empty: || Entity::TaskMethodVersionAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_task_method", attribute: Some("assigned_task_method"), kind: Kind::Reference(&TO_TASK_METHOD_VERSION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_TASK_ITEM), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_METHOD_VERSION_RELATIONSHIP: EntityType = EntityType {
    name: "Task_method_version_relationship",
    field_name: "task_method_version_relationship",
    number: 82,
    collection: "task_method_version_relationship",
    owner: Some(Service::Task),
    lineage: &["Activity_method_relationship", "Task_method_version_relationship"],
    history: false,
    empty: || Entity::TaskMethodVersionRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating_task_method", attribute: Some("relating_task_method"), kind: Kind::Reference(&TO_TASK_METHOD_VERSION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related_task_method", attribute: Some("related_task_method"), kind: Kind::Reference(&TO_TASK_METHOD_VERSION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_OBJECTIVE: EntityType = EntityType {
    name: "Task_objective",
    field_name: "task_objective",
    number: 83,
    collection: "task_objective",
    owner: Some(Service::Task),
    lineage: &["Task_objective"],
    history: false,
    empty: || Entity::TaskObjective(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_OBJECTIVE_STATE_RELATIONSHIP: EntityType = EntityType {
    name: "Task_objective_state_relationship",
    field_name: "task_objective_state_relationship",
    number: 84,
    collection: "task_objective_state_relationship",
    owner: Some(Service::Task),
    lineage: &["Task_objective_state_relationship"],
    history: false,
    empty: || Entity::TaskObjectiveStateRelationship(Default::default()),
    fields: &[
        Field { name: "state", attribute: Some("state"), kind: Kind::Reference(&TO_STATE_OR_STATE_DEFINITION_SELECT), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "task_objective", attribute: Some("task_objective"), kind: Kind::Reference(&TO_TASK_OBJECTIVE), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TASK_STEP: EntityType = EntityType {
    name: "Task_step",
    field_name: "task_step",
    number: 85,
    collection: "task_element",
    owner: Some(Service::Task),
    lineage: &["Activity_method", "Task_element", "Task_step"],
    history: false,
    empty: || Entity::TaskStep(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "step_text", attribute: Some("step_text"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "consequence", attribute: Some("consequence"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "purpose", attribute: Some("purpose"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "label", attribute: None, kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "detail_level", attribute: None, kind: Kind::Integer, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TYPE_OF_PERSON: EntityType = EntityType {
    name: "Type_of_person",
    field_name: "type_of_person",
    number: 86,
    collection: "type_of_person",
    owner: Some(Service::Personnel),
    lineage: &["Type_of_person"],
    history: false,
    empty: || Entity::TypeOfPerson(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "has", attribute: Some("has"), kind: Kind::Reference(&TO_TYPE_OF_PERSON_DEFINITION), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TYPE_OF_PERSON_ASSIGNMENT: EntityType = EntityType {
    name: "Type_of_person_assignment",
    field_name: "type_of_person_assignment",
    number: 87,
    collection: "type_of_person_assignment",
    owner: Some(Service::Personnel),
    lineage: &["Type_of_person_assignment"],
    history: false,
    empty: || Entity::TypeOfPersonAssignment(Default::default()),
    fields: &[
        Field { name: "assigned_type_of_person", attribute: Some("assigned_type_of_person"), kind: Kind::Reference(&TO_TYPE_OF_PERSON), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "items", attribute: Some("items"), kind: Kind::Reference(&TO_TYPE_OF_PERSON_ITEM_SELECT), list: Some(Bounds { min: 1, max: None, unique: true, ordered: false }), required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "role", attribute: Some("role"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TYPE_OF_PERSON_DEFINITION: EntityType = EntityType {
    name: "Type_of_person_definition",
    field_name: "type_of_person_definition",
    number: 88,
    collection: "type_of_person_definition",
    owner: Some(Service::Personnel),
    lineage: &["Type_of_person_definition"],
    history: false,
    empty: || Entity::TypeOfPersonDefinition(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TYPE_OF_PERSON_DEFINITION_RELATIONSHIP: EntityType = EntityType {
    name: "Type_of_person_definition_relationship",
    field_name: "type_of_person_definition_relationship",
    number: 89,
    collection: "type_of_person_definition_relationship",
    owner: Some(Service::Personnel),
    lineage: &["Type_of_person_definition_relationship"],
    history: false,
    empty: || Entity::TypeOfPersonDefinitionRelationship(Default::default()),
    fields: &[
        Field { name: "name", attribute: Some("name"), kind: Kind::Text, list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "description", attribute: Some("description"), kind: Kind::Text, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "relating", attribute: Some("relating"), kind: Kind::Reference(&TO_TYPE_OF_PERSON_DEFINITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "related", attribute: Some("related"), kind: Kind::Reference(&TO_TYPE_OF_PERSON_DEFINITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
    ],
};

pub static TYPE_OF_PERSON_DEFINITION_REQUIRED_ATTRIBUTES_RELATIONSHIP: EntityType = EntityType {
    name: "Type_of_person_definition_required_attributes_relationship",
    field_name: "type_of_person_definition_required_attributes_relationship",
    number: 90,
    collection: "type_of_person_definition_required_attributes_relationship",
    owner: Some(Service::Personnel),
    lineage: &["Type_of_person_definition_required_attributes_relationship"],
    history: false,
    empty: || Entity::TypeOfPersonDefinitionRequiredAttributesRelationship(Default::default()),
    fields: &[
        Field { name: "assigned_required_attributes", attribute: Some("assigned_required_attributes"), kind: Kind::Reference(&TO_TYPE_OF_PERSON_DEFINITION), list: None, required: true, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "required_attributes", attribute: Some("required_attributes"), kind: Kind::Reference(&TO_DEFINED_ATTRIBUTES), list: Some(Bounds { min: 0, max: None, unique: true, ordered: false }), required: false, defaulted: false, access: Access::Mutable, local: false },
        Field { name: "minimum", attribute: None, kind: Kind::Quantity, list: None, required: false, defaulted: false, access: Access::Mutable, local: false },
    ],
};

entities! {
    Activity ACTIVITY [id name description chosen_method subject location time cancelled versions]
    ActivityMethod ACTIVITY_METHOD [name description consequence purpose]
    ActivityMethodRelationship ACTIVITY_METHOD_RELATIONSHIP [name description relating_method related_method]
    AdvisoryNote ADVISORY_NOTE [advisory applies_to]
    AdvisoryTaskStep ADVISORY_TASK_STEP [name step_text consequence purpose label detail_level severity]
    AppliedActivityMethodAssignment APPLIED_ACTIVITY_METHOD_ASSIGNMENT [assigned_activity_method items role]
    AppliedStateAssignment APPLIED_STATE_ASSIGNMENT [described_state assigned_to role]
    AppliedStateDefinitionAssignment APPLIED_STATE_DEFINITION_ASSIGNMENT [described_state_definition assigned_to role]
    AssignedProperty ASSIGNED_PROPERTY [id name description described_element value minimum maximum]
    Class CLASS [id name description parent]
    ClassificationAssignment CLASSIFICATION_ASSIGNMENT [assigned_class items role]
    ConcurrentElements CONCURRENT_ELEMENTS [name description consequence purpose elements label detail_level]
    Condition CONDITION [name description expression parameters uses]
    ConditionAssignment CONDITION_ASSIGNMENT [assigned_condition item]
    ConditionEvaluation CONDITION_EVALUATION [name description result condition time condition_revision explanation missing]
    ConditionEvaluationAssignment CONDITION_EVALUATION_ASSIGNMENT [assigned_condition_evaluation item condition condition_revision result time]
    ConditionEvaluationParameter CONDITION_EVALUATION_PARAMETER [name description condition_evaluation evaluation_parameter value]
    ConditionParameter CONDITION_PARAMETER [name description condition parameter value_type unit]
    ConditionRelationship CONDITION_RELATIONSHIP [name description relating_condition related_condition]
    ConversionBasedUnit CONVERSION_BASED_UNIT [name si_unit conversion_factor item standard_factor]
    DecisionPoint DECISION_POINT [name description consequence purpose condition true_case_element false_case_element unknown_case_element label detail_level]
    DecreasingResourceEvent DECREASING_RESOURCE_EVENT [name description quantity resource status time requirements realizes replaces closes reverses counterpart counted allocation expire_time requirement_revision corrects plan_state open_quantity line_quantity on_hand item location]
    ElementConstraint ELEMENT_CONSTRAINT [name description relating_method related_method applies_in minimum_wait maximum_wait]
    EndTask END_TASK [name description consequence purpose label detail_level]
    ExitLoop EXIT_LOOP [name description consequence purpose label detail_level]
    ExperienceType EXPERIENCE_TYPE [name description consists_of]
    ExperienceTypeRelationship EXPERIENCE_TYPE_RELATIONSHIP [compound_experience component_experience minimum]
    IdentificationAssignment IDENTIFICATION_ASSIGNMENT [identifier role description items]
    IncreasingResourceEvent INCREASING_RESOURCE_EVENT [name description quantity resource status time requirements realizes replaces closes reverses counterpart counted allocation expire_time requirement_revision corrects plan_state open_quantity line_quantity on_hand item location]
    Location LOCATION [name description alternative_location_representations parent]
    LocationRelationship LOCATION_RELATIONSHIP [name description relating related]
    LoopingElement LOOPING_ELEMENT [name description consequence purpose repeated_element label detail_level]
    ManagedResourceByReference MANAGED_RESOURCE_BY_REFERENCE [name description quantity item location unit allow_negative lot serial_number expire_time precision]
    ManagedResourceByResourceItem MANAGED_RESOURCE_BY_RESOURCE_ITEM [name description quantity item location unit allow_negative lot serial_number expire_time precision]
    ManagedResourceRelationship MANAGED_RESOURCE_RELATIONSHIP [name description relating related]
    Product PRODUCT [id name description]
    ProductBasedLocationIdentification PRODUCT_BASED_LOCATION_IDENTIFICATION [location_identification location_name referenced_product]
    ProductCategory PRODUCT_CATEGORY [id name description]
    ProductCategoryAssignment PRODUCT_CATEGORY_ASSIGNMENT [category products]
    ProductCategoryHierarchy PRODUCT_CATEGORY_HIERARCHY [super_category sub_category]
    ProductVersion PRODUCT_VERSION [id description of_product]
    QualificationType QUALIFICATION_TYPE [name description]
    QualificationTypeRelationship QUALIFICATION_TYPE_RELATIONSHIP [name description relating related]
    RelatedConditionParameter RELATED_CONDITION_PARAMETER [name description condition_evaluation_parameter condition_parameter]
    RepeatCount REPEAT_COUNT [name description consequence purpose repeated_element count label detail_level]
    RepeatUntil REPEAT_UNTIL [name description consequence purpose repeated_element condition label detail_level]
    RepeatWhile REPEAT_WHILE [name description consequence purpose repeated_element condition label detail_level]
    RequiredResourceAssignment REQUIRED_RESOURCE_ASSIGNMENT [assigned_resource item]
    RequiredResourceByReference REQUIRED_RESOURCE_BY_REFERENCE [name description required_quantity item reused]
    RequiredResourceByRequirement REQUIRED_RESOURCE_BY_REQUIREMENT [name description required_quantity reused]
    RequiredResourceByResourceItem REQUIRED_RESOURCE_BY_RESOURCE_ITEM [name description required_quantity resource_item reused]
    RequiredResourceRelationship REQUIRED_RESOURCE_RELATIONSHIP [name description relating related]
    RequiredResourceRequirement REQUIRED_RESOURCE_REQUIREMENT [item resource_requirement]
    Requirement REQUIREMENT [id name description]
    RequirementVersion REQUIREMENT_VERSION [id description of_product]
    ResourceEventCorrespondenceRelationship RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP [name description relating related quantity contribution line_quantity resource time realized_quantity open_quantity]
    ResourceEventRelationship RESOURCE_EVENT_RELATIONSHIP [name description relating related quantity]
    ResourceGroupRelationship RESOURCE_GROUP_RELATIONSHIP [name description relating related quantity]
    ResourceItem RESOURCE_ITEM [name description]
    ResourceItemAssignment RESOURCE_ITEM_ASSIGNMENT [assigned_resource item]
    ResourceItemRealization RESOURCE_ITEM_REALIZATION [item resource_item]
    ResourceItemRelationship RESOURCE_ITEM_RELATIONSHIP [name description relating related]
    SimultaneousElements SIMULTANEOUS_ELEMENTS [name description consequence purpose elements label detail_level]
    StartTask START_TASK [name description consequence purpose label detail_level]
    State STATE [name description definition]
    StateDefinition STATE_DEFINITION [name description]
    StateDefinitionRole STATE_DEFINITION_ROLE [name description]
    StateObserved STATE_OBSERVED [name description definition]
    StatePredicted STATE_PREDICTED [name description definition]
    StateRole STATE_ROLE [name description]
    TaskElementAssignment TASK_ELEMENT_ASSIGNMENT [assigned_task_element items role]
    TaskElementLevels TASK_ELEMENT_LEVELS [name description consequence purpose alternatives label detail_level]
    TaskElementRelationship TASK_ELEMENT_RELATIONSHIP [name description relating_method related_method]
    TaskElementSequence TASK_ELEMENT_SEQUENCE [name description consequence purpose elements label detail_level headed]
    TaskElementStateRelationship TASK_ELEMENT_STATE_RELATIONSHIP [state task_element resulting]
    TaskInvocation TASK_INVOCATION [name description consequence purpose task_method label detail_level]
    TaskMethod TASK_METHOD [name description consequence purpose objective current_version]
    TaskMethodAssignment TASK_METHOD_ASSIGNMENT [assigned_activity_method items role]
    TaskMethodRelationship TASK_METHOD_RELATIONSHIP [name description relating_method related_method]
    TaskMethodStateRelationship TASK_METHOD_STATE_RELATIONSHIP [state task_method resulting]
    TaskMethodVersion TASK_METHOD_VERSION [name description consequence purpose content of_task_method state advice preconditions postconditions release_time pins invokes]
    TaskMethodVersionAssignment TASK_METHOD_VERSION_ASSIGNMENT [assigned_task_method items role]
    TaskMethodVersionRelationship TASK_METHOD_VERSION_RELATIONSHIP [name description relating_task_method related_task_method]
    TaskObjective TASK_OBJECTIVE [name description]
    TaskObjectiveStateRelationship TASK_OBJECTIVE_STATE_RELATIONSHIP [state task_objective]
    TaskStep TASK_STEP [name step_text consequence purpose label detail_level]
    TypeOfPerson TYPE_OF_PERSON [name description has]
    TypeOfPersonAssignment TYPE_OF_PERSON_ASSIGNMENT [assigned_type_of_person items role]
    TypeOfPersonDefinition TYPE_OF_PERSON_DEFINITION [name description]
    TypeOfPersonDefinitionRelationship TYPE_OF_PERSON_DEFINITION_RELATIONSHIP [name description relating related]
    TypeOfPersonDefinitionRequiredAttributesRelationship TYPE_OF_PERSON_DEFINITION_REQUIRED_ATTRIBUTES_RELATIONSHIP [assigned_required_attributes required_attributes minimum]
}

view! {
    RequiredResource [RequiredResourceByReference RequiredResourceByRequirement RequiredResourceByResourceItem] {
        key: String,
        audit: Option<Audit>,
        name: String,
        description: Option<String>,
        required_quantity: Option<Quantity>,
        reused: bool,
    }
}

view! {
    TaskElement [AdvisoryTaskStep ConcurrentElements DecisionPoint EndTask ExitLoop LoopingElement RepeatCount RepeatUntil RepeatWhile SimultaneousElements StartTask TaskElementLevels TaskElementSequence TaskInvocation TaskStep] {
        key: String,
        audit: Option<Audit>,
        name: String,
        consequence: Option<String>,
        purpose: String,
        label: Option<String>,
        detail_level: Option<i64>,
    }
}

view! {
    ManagedResource [ManagedResourceByReference ManagedResourceByResourceItem] {
        key: String,
        audit: Option<Audit>,
        name: String,
        description: Option<String>,
        quantity: Option<Quantity>,
        item: String,
        location: Option<String>,
        unit: String,
        allow_negative: bool,
        lot: Option<String>,
        serial_number: Option<String>,
        expire_time: Option<prost_types::Timestamp>,
        precision: Option<i64>,
    }
}

view! {
    ResourceEvent [DecreasingResourceEvent IncreasingResourceEvent] {
        key: String,
        audit: Option<Audit>,
        name: String,
        description: Option<String>,
        quantity: Option<Quantity>,
        resource: String,
        status: i32,
        time: Option<prost_types::Timestamp>,
        requirements: Vec<RequirementShare>,
        realizes: Option<String>,
        replaces: Option<String>,
        closes: Option<String>,
        reverses: Option<String>,
        counterpart: Option<String>,
        counted: Option<Quantity>,
        allocation: bool,
        expire_time: Option<prost_types::Timestamp>,
        requirement_revision: Option<i64>,
        corrects: Option<String>,
        plan_state: i32,
        open_quantity: Option<Quantity>,
        line_quantity: Option<Quantity>,
        on_hand: Option<Quantity>,
        item: String,
        location: Option<String>,
    }
}
