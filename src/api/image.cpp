#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/services.hpp"
#include "ops/check.hpp"
#include "ops/convert.hpp"
#include "ops/edit.hpp"
#include "shoebox/shoebox.hpp"

namespace shoebox {

struct Image::State {
  Medium medium;

  static Image around(Medium opened) { return Image(std::make_unique<State>(State{std::move(opened)})); }

  /// An Error leaves the image as it was.
  Findings edit(const Change& change, bool allow_loss = false) {
    Creation result = shoebox::edit(medium, change);
    settle_losses(result.outcome.losses, allow_loss, result.outcome.findings);
    medium = medium.reopened(std::move(result.bytes));
    return result.outcome.findings;
  }
};

namespace {

Settings settings_of(const Options& options) {
  Settings settings("");
  for (const auto& [key, value] : options) settings.add(key, value);
  return settings;
}

bool is_on(const Settings& settings, std::string_view key) {
  return settings.flag(key).value_or(false);
}

/// For the calls that take just one option.
bool only_flag(const Options& options, std::string_view key) {
  const Settings settings = settings_of(options);
  const bool on = is_on(settings, key);
  settings.refuse_unused("this call");
  return on;
}

std::vector<Finding> listed(const Findings& findings) {
  return {findings.begin(), findings.end()};
}

Data read_choice(const Medium& medium, const Choice& choice) {
  Content content = medium.volume()->read(choice.first(*medium.volume()));
  return {std::move(content.file.data), listed(content.findings)};
}

}  // namespace

Image::Image(std::unique_ptr<State> state) : state_(std::move(state)) {}
Image::Image(const Image& other) : state_(std::make_unique<State>(State{other.state_->medium.reopened()})) {}
Image::~Image() = default;

Image& Image::operator=(const Image& other) {
  if (this != &other) state_->medium = other.state_->medium.reopened();
  return *this;
}

Image Image::open(const std::string& path) {
  return State::around(host::open_medium(host::sys::with_slashes(path)));
}

Image Image::from_bytes(Bytes bytes, const std::string& name) {
  return State::around(Medium::open(std::move(bytes), {name, host::services()}));
}

Image Image::create(const std::string& format, const Options& options) {
  const Source source{"", host::services()};
  return State::around(Medium::open(create_image(source, settings_of(options).add("format", format), {}, {}).bytes,
                                    source, &format_named(format)));
}

void Image::edit(const std::string& path, const std::function<void(Image&)>& change) {
  const host::EditSession session(host::sys::with_slashes(path));
  Image image = State::around(session.medium());
  change(image);
  session.commit(image.bytes());
}

std::string Image::format() const {
  return std::string(state_->medium.format().name);
}

std::string Image::filesystem() const {
  return std::string(state_->medium.filesystem());
}

DirectoryListing Image::list() const {
  const Listing listing = state_->medium.volume()->list();
  DirectoryListing result{listing.label.text(), listing.blocks_free, {}, listed(listing.findings)};
  for (const Entry& e : listing.entries) {
    result.entries.push_back(
        {e.index, e.name.text(), e.name.bytes, std::string(type_name(e.type)), e.blocks, e.locked, e.directory});
  }
  return result;
}

Data Image::read(const std::string& name) const {
  return read_choice(state_->medium, {{name}, std::nullopt});
}

Data Image::read(int index) const {
  return read_choice(state_->medium, {{}, index});
}

std::vector<Finding> Image::put(const std::string& host_name, Bytes bytes, const Options& options) {
  const Settings settings = settings_of(options);
  const StorePolicy policy{is_on(settings, "replace"), is_on(settings, "duplicate"), is_on(settings, "raw")};
  const auto change = [&](const Medium& medium) {
    Outcome outcome = put_files(*medium.volume(), {{host_name, std::move(bytes)}}, settings, policy);
    if (outcome.losses.empty() || is_on(settings, "allow-loss")) settings.refuse_unused("this file");
    return outcome;
  };
  return listed(state_->edit(change, is_on(settings, "allow-loss")));
}

void Image::remove(const std::string& pattern, const Options& options) {
  state_->edit([&](const Medium& medium) {
    return remove_entries(*medium.volume(), {{pattern}, std::nullopt}, only_flag(options, "force"));
  });
}

void Image::rename(const std::string& old_name, const std::string& new_name) {
  state_->edit([&](const Medium& medium) {
    return rename_entry(*medium.volume(), {{old_name}, std::nullopt}, new_name, false);
  });
}

void Image::set(const Options& fields) {
  state_->edit([&](const Medium& medium) { return change_settings(medium, {}, settings_of(fields)); });
}

void Image::set(const std::string& name, const Options& fields) {
  state_->edit(
      [&](const Medium& medium) { return change_settings(medium, {{name}, std::nullopt}, settings_of(fields)); });
}

std::vector<Finding> Image::check() const {
  return listed(shoebox::check(state_->medium));
}

std::vector<Finding> Image::repair(const Options& options) {
  RepairPlan plan = plan_repair(state_->medium, only_flag(options, "free-orphans"));
  state_->medium = state_->medium.reopened(std::move(plan.bytes));
  return listed(plan.after);
}

Data Image::convert(const std::string& format, const Options& options) const {
  const Settings settings = settings_of(options).add("format", format);
  const bool allowed = is_on(settings, "allow-loss");
  Creation result = shoebox::convert(state_->medium, {"", host::services()}, settings);
  settle_losses(result.outcome.losses, allowed, result.outcome.findings);
  return {std::move(result.bytes), listed(result.outcome.findings)};
}

Bytes Image::bytes() const {
  return state_->medium.save();
}

void Image::save(const std::string& path, const Options& options) const {
  host::write_new_file(host::sys::with_slashes(path), bytes(), host::Overwriting(only_flag(options, "force")));
}

}  // namespace shoebox
