// Results as trees of values. Their keys are the JSON keys, which are only ever added to.
#pragma once

#include "ops/check.hpp"
#include "ops/diff.hpp"
#include "ops/inspect.hpp"
#include "ops/map.hpp"

namespace shoebox {

Value findings_value(const Findings& findings);

/// What every report about an image has. `fields` go between its format and its findings.
Value image_value(const std::string& path, const Medium& medium, const Value& fields, const Findings& findings);

Value directory_fields(const Directory& directory);
Value repair_fields(const RepairPlan& plan);
Value difference_value(const Difference& difference);
Value map_fields(const DiskMap& map);
Value sector_fields(const Disk& disk, Address at);
Value screen_value(const Screen& screen);

}  // namespace shoebox
