#include "web/requests.hpp"

#include "report/values.hpp"

namespace shoebox::web {
namespace {

void dispatch(Call& call) {
  const std::string& wanted = call.field("do").text();
  for (const std::span<const Handler> group : {viewing_handlers(), editing_handlers()}) {
    for (const auto& [name, handler] : group) {
      if (name != wanted) continue;
      handler(call);
      return;
    }
  }
  fail("there is no request \"{}\"", wanted);
}

}  // namespace

Upload::Upload(const Value& files, Bytes bytes, const Services& services)
    : bytes_(std::make_shared<const Bytes>(std::move(bytes))), source_{"", services} {
  Siblings all;
  ByteView rest = *bytes_;
  for (const Value& file : files.items()) {
    const std::string& name = file.find("name")->text();
    const ByteView part = rest.sub(0, file.find("size")->number());
    if (all.empty()) source_.name = name;
    if (all.empty()) first_ = part;
    all.emplace(name, [part, lender = bytes_] { return part.bytes(); });
    rest = rest.clip(part.size());
  }

  source_.siblings = [all](const NameFilter& wanted) {
    Siblings found = all;
    std::erase_if(found, [&](const auto& sibling) { return !wanted(sibling.first); });
    return found;
  };
}

Medium Upload::open(const Value& folders) const {
  if (!opened_) opened_ = Medium::open({first_, bytes_}, source_);
  Medium medium = *opened_;
  for (const Value& folder : folders.items()) medium.enter(folder.text());
  return medium;
}

const Value& Call::field(std::string_view key) const {
  static const Value missing;
  const Value* found = request.find(key);
  return found != nullptr ? *found : missing;
}

void Call::give(std::string_view name, ByteView bytes) {
  Value files = reply.value.find("files") != nullptr ? *reply.value.find("files") : Value::list();
  reply.value.set("files", files.push(Value().set("name", name).set("size", bytes.size())));
  append(reply.bytes, bytes);
}

void Call::give_image(const Format* format, std::string_view name, ByteView bytes) {
  if (format == nullptr || format->parts == nullptr) {
    give(name, bytes);
    return;
  }
  for (const auto& [part_name, part] : format->parts(bytes, name)) {
    if (!part.empty()) give(part_name, part);
  }
}

void Call::tell(const Outcome& outcome) {
  Value losses = Value::list();
  for (const Loss& loss : outcome.losses) losses.push(loss.what);
  reply.value.set("losses", losses).set("findings", findings_value(outcome.findings));
}

Reply Session::answer(const Value& request, Bytes image, Bytes other) {
  Call call{request, image_, {}, services_, Settings(""), {}};
  try {
    if (request.find("image") != nullptr) image_ = Upload(call.field("image"), std::move(image), services_);
    call.other = Upload(call.field("other"), std::move(other), services_);
    for (const Value& option : call.field("options").items()) call.settings.add(option.key(), option.text());
    dispatch(call);
  } catch (const std::bad_alloc&) {
    call.reply = {Value().set("error", "there is not enough memory"), {}};
  } catch (const std::exception& error) {
    call.reply = {Value().set("error", error.what()), {}};
  }

  Value questions = Value::list();
  for (const Settings::Question& question : call.settings.questions())
    questions.push(Value().set("key", question.key).set("choices", Value::list(question.choices)));
  call.reply.value.set("questions", questions);
  return std::move(call.reply);
}

}  // namespace shoebox::web
